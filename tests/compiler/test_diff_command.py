import os
import subprocess

import pytest

from tests.compiler.projects import ROOT, STAGES, add, add_status, copy_core, edit, edit_row

TIGHTEN = edit_row("p:max 1", "p:max 1 ; p:min 1")


@pytest.fixture
def git(program, core, monkeypatch):
    """Runs git in `core`, which is the current folder and has its sources tagged v1."""
    executable = program("git")
    monkeypatch.chdir(core)
    for name in [name for name in os.environ if name.startswith("GIT_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")

    def run(*arguments):
        identity = ["-c", "user.name=Test", "-c", "user.email=test@example.org"]
        return subprocess.check_output([executable, *identity, *arguments], text=True)

    run("init", "-q")
    run("add", ".")
    run("commit", "-qm", "Release")
    run("tag", "-am", "Release", "v1")
    return run


def test_the_sources_equal_themselves(ewig):
    result = ewig("diff", ROOT, ROOT)
    assert (result.exit_code, result.stdout, result.stderr) == (0, "No changes.\n", "")


def test_breaking_changes_come_first_and_exit_1(ewig, core, tmp_path):
    old = copy_core(tmp_path / "old")
    add_status("paused")(core)
    assert ewig("diff", old, core).exit_code == 0
    TIGHTEN(core)
    result = ewig("diff", old, core)
    *changes, summary = result.stdout.splitlines()
    verdicts = [line.split(":")[0] for line in changes]
    assert result.exit_code == 1
    assert changes[0] == "breaking: field model.SubmissionManifest.callback_params: is now required"
    assert verdicts == sorted(verdicts)
    assert summary == f"{len(changes)} changes, {verdicts.count('breaking')} breaking."


def test_a_side_that_the_lint_refuses_is_compared(ewig, core, tmp_path):
    old = copy_core(tmp_path / "old")
    add("""stage:ingest skos:prefLabel "intake"@en ; skos:notation "in" ;
           skos:related stage:ingest ; owl:deprecated "false" .""")(old)
    result = ewig("diff", old, core)
    assert (result.exit_code, result.stderr) == (0, "")
    assert 'compatible: term stage:ingest: lost the label "intake"@en' in result.stdout


def test_a_side_that_cannot_be_read_is_named(ewig, core, tmp_path):
    old = copy_core(tmp_path / "old")
    edit(STAGES, "stage:backlog a", "stage:backlog a a")(old)
    result = ewig("diff", old, core)
    assert (result.exit_code, result.stdout) == (2, "")
    assert f"{old} cannot be read: {STAGES}:" in result.stderr


def test_control_characters_are_not_printed(ewig, core, tmp_path):
    edit(STAGES, "Warteschlange", "\\u001B[2J")(core)
    assert '"\\u001B[2J"@de' in ewig("diff", copy_core(tmp_path / "old"), core).stdout


def test_revisions_are_read_without_touching_the_work_tree_or_running_hooks(ewig, git, core):
    TIGHTEN(core)
    git("commit", "-qam", "Tighten")
    add_status("paused")(core)
    for name in ("post-checkout", "post-index-change", "reference-transaction"):
        hook = core / ".git" / "hooks" / name
        hook.parent.mkdir(exist_ok=True)
        hook.write_text("#!/bin/sh\ntouch hook-ran\n")
        hook.chmod(0o755)

    def state():
        return {path: path.stat().st_mtime_ns for path in core.rglob("*")}

    before = state()
    assert ewig("diff", "v1", "HEAD").exit_code == 1
    assert ewig("diff", "HEAD~1", "v1").stdout == "No changes.\n"
    assert "term status:paused: was added" in ewig("diff", "HEAD", ".").stdout
    assert state() == before


def test_revisions_are_found_from_a_subfolder_and_in_one(ewig, git, core, monkeypatch):
    TIGHTEN(copy_core(core / "nested"))
    git("add", ".")
    git("commit", "-qm", "Nest")
    monkeypatch.chdir(core / "vocabularies")
    assert ewig("diff", "HEAD", core).stdout == "No changes.\n"
    monkeypatch.chdir(core / "nested")
    assert ewig("diff", "HEAD", ".").stdout == "No changes.\n"


@pytest.mark.parametrize(
    "name", ["v2", "", "--all", "--output=x", "-h", "v1..HEAD", "^v1", STAGES, "x" * 5000]
)
def test_a_name_that_is_no_folder_or_revision_is_refused(ewig, git, name):
    result = ewig("diff", "--", name, "v1")
    assert result.exit_code == 2
    assert "neither a folder nor a revision" in result.stderr
    assert git("status", "--short") == ""


def test_a_side_without_sources_is_refused(ewig, git):
    git("rm", "-rq", "vocabularies")
    git("commit", "-qm", "Remove")
    for name, cause in [
        ("HEAD", "no Turtle sources in vocabularies/"),
        ("ontology", "has no ontology/"),
        ("v1:ontology/ewig.ttl", "git cannot read it"),
    ]:
        result = ewig("diff", name, "v1")
        assert (result.exit_code, cause in result.stderr) == (2, True)


def test_a_link_in_a_revision_is_not_passed_over(ewig, git, core):
    (core / "ontology" / "link.ttl").symlink_to("ewig.ttl")
    git("add", ".")
    git("commit", "-qm", "Link")
    assert "ontology/link.ttl is not a plain file" in ewig("diff", "HEAD", "v1").stderr


def test_without_git_only_folders_can_be_compared(ewig, core, monkeypatch):
    monkeypatch.setenv("PATH", str(core))
    assert "git is not installed" in ewig("diff", "v1", core).stderr
    assert ewig("diff", core, core).exit_code == 0
