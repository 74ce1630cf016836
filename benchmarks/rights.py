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
files = document.all(File)
listed = time.perf_counter()
at = date(2030, 6, 1)
answers = [archive.effective_rights(document, file, at=at) for file in files]
done = time.perf_counter()
assert all(answer.known for answer in answers)
scopes = Counter(answer.access.notation for answer in answers)
print(json.dumps([loaded - start, listed - loaded, done - listed, scopes]))
"""


def main(packages: int = 10_000) -> None:
    with workspace() as folder:
        path = write_archive(folder / "archive.ttl", packages, faulty_every=0)
        output = measure_python(_RUN, path, repeats=3).output
    loading, listing, rights, scopes = json.loads(output)
    print(f"  loading {loading:.2f} s, listing {sum(scopes.values()):,} files {listing:.2f} s")
    print(f"  their effective rights {rights:.2f} s: {scopes}")
    judge("(listing + effective rights) / loading", (listing + rights) / loading, at_most=1)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
