import json
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from ewig_ontology import validate_each
from tests.samples import BASE, PREFIXES, edited, rules, write


@pytest.fixture
def packages(tmp_path):
    write(tmp_path, BASE, "a.ttl")
    write(tmp_path, "<a> <b>\n .", "b.ttl")
    write(tmp_path, edited("stage:storage", "stage:stored"), "sub/c.ttl")
    return tmp_path


EXPECTED = [("a.ttl", []), ("b.ttl", ["unreadable"]), ("c.ttl", ["package-stage"])]


def outcome(results):
    return [(name[-5:], rules(report)) for name, report in results]


def test_each_file_is_a_graph_of_its_own_and_a_bad_one_stops_nothing(packages):
    assert outcome(validate_each(packages)) == EXPECTED


def test_any_executor_will_do_and_only_some_work_is_queued(tmp_path):
    for number in range(70):
        write(tmp_path, BASE if number else "", f"{number:03}.ttl")
    submitted = []

    class Counting(ThreadPoolExecutor):
        def submit(self, task, files):
            submitted.extend(files)
            return super().submit(task, files)

    with Counting(2) as executor:
        paths = [*sorted(tmp_path.iterdir()), *(tmp_path / f"absent{n}.ttl" for n in range(3000))]
        results = validate_each(paths, executor=executor)
        assert rules(next(results)[1]) == ["nothing-checked"]
        assert len(submitted) < 1100
        assert sum(report.conforms for _, report in results) == 69


def test_a_registry_serves_every_file(tmp_path):
    registry = write(tmp_path, BASE[: BASE.index(":manifest a")], "registry.ttl")
    files = [
        write(tmp_path, PREFIXES + BASE[BASE.index(":manifest a") :], f"{n}.ttl") for n in "ab"
    ]
    assert outcome(validate_each(files, context=registry)) == [("a.ttl", []), ("b.ttl", [])]


def test_the_command_sums_up_and_exits_by_the_worst(ewig, packages):
    result = ewig("validate", "--each", packages)
    assert result.exit_code == 2
    assert "b.ttl:2: error: not valid Turtle" in result.stdout
    assert result.stdout.endswith("Files that conform: 1 of 3. 1 could not be read.\n")
    result = ewig("validate", "--each", packages / "a.ttl", packages / "sub", "--format", "json")
    data = json.loads(result.stdout)
    assert (result.exit_code, data["conforms"], len(data["findings"])) == (1, False, 1)
    assert data["checked"]["http://ewig.zib.de/ontologies/ewig#InformationPackage"] == 4


def test_on_a_local_dask_cluster(ewig, packages, monkeypatch):
    from distributed import LocalCluster

    options = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "worker_dashboard_address": "127.0.0.1:0",
    }
    with LocalCluster(n_workers=1, threads_per_worker=2, **options) as cluster:
        monkeypatch.chdir(packages)
        result = ewig("validate", "--each", ".", "--scheduler", cluster.scheduler_address)
        assert cluster.scheduler.n_tasks == 3
    assert "\nsub/c.ttl:" in result.stdout.replace("./", "")
    assert result.stdout.endswith("Files that conform: 1 of 3. 1 could not be read.\n")


def test_a_missing_extra_gives_the_install_command(ewig, packages, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    result = ewig("validate", "--each", packages, "--scheduler", "tcp://127.0.0.1:1")
    assert (result.exit_code, 'pip install ".[cluster]"' in result.stderr) == (2, True)
