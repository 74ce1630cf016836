"""Effective rights for every file, against loading the archive: `python -m benchmarks.rights`."""

import json
import sys

from benchmarks.archive import write_archive
from benchmarks.harness import judge, measure_python, workspace

# Imports stay out of both times. Listing the files counts towards the rights.
_RUN = """
import json, sys, time
from collections import Counter
from datetime import date
import rdflib
from ewig_ontology import archive, load
from ewig_ontology.model import File

start = time.perf_counter()
document = load(sys.argv[1])
loaded = time.perf_counter()
at = date(2030, 6, 1)
answers = [archive.effective_rights(document, file, at=at) for file in document.all(File)]
done = time.perf_counter()
assert all(answer.known for answer in answers)
scopes = Counter(answer.access.notation for answer in answers)
print(json.dumps([loaded - start, done - loaded, scopes]))
"""


def main(packages: int = 10_000) -> None:
    with workspace() as folder:
        path = write_archive(folder / "archive.ttl", packages, faulty_every=0)
        loading, rights, scopes = json.loads(measure_python(_RUN, path, repeats=3).output)
    print(f"  loading {loading:.2f} s, rights of {sum(scopes.values()):,} files {rights:.2f} s")
    print(f"  {scopes}")
    judge("effective rights / loading", rights / loading, at_most=1)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
