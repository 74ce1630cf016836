"""Groups files into portions of work."""

from collections.abc import Iterable, Iterator


def batches(
    sized_paths: Iterable[tuple[str, int]], enough_bytes: int, enough_files: int
) -> Iterator[list[str]]:
    """In order. A batch ends with the file that brings it to either limit."""
    batch: list[str] = []
    total = 0
    for path, size in sized_paths:
        batch.append(path)
        total += size
        if total >= enough_bytes or len(batch) == enough_files:
            yield batch
            batch, total = [], 0
    if batch:
        yield batch
