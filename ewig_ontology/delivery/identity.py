"""IRIs that follow from what a delivery holds, and not from where it lies or when it is read."""

import json
from collections import Counter
from collections.abc import Mapping
from dataclasses import asdict
from hashlib import sha256
from uuid import NAMESPACE_URL, UUID, uuid5

from ewig_ontology.delivery.manifest import Manifest
from ewig_ontology.delivery.tree import composed

# Archives hold IRIs made with this. A change to it, or to any key, renames all of them.
_NAMESPACE = uuid5(NAMESPACE_URL, "https://w3id.org/ewig-ontology/delivery")


def stable_iri(*key: object, namespace: UUID = _NAMESPACE) -> str:
    return uuid5(namespace, json.dumps(key, sort_keys=True)).urn


class Identity:
    """Names the parts of one delivery."""

    def __init__(self, manifest: Manifest, digests: Mapping[str, str], top: str) -> None:
        """`digests` has the SHA-256 for each path. Paths count from the folder `top`."""
        names = {path: composed(path[len(top) :]) for path in digests}
        uses = Counter(names.values())
        self._keys = {p: name if uses[name] == 1 else p[len(top) :] for p, name in names.items()}
        files = sorted((self._keys[path], digest) for path, digest in digests.items())
        stated = {field: value for field, value in asdict(manifest).items() if value}
        content = sha256(json.dumps([stated, files], sort_keys=True).encode()).hexdigest()
        self._namespace = uuid5(_NAMESPACE, content)

    def iri(self, *key: object) -> str:
        return stable_iri(*key, namespace=self._namespace)

    def file_iri(self, path: str, *key: object) -> str:
        """For a file, or with a key for something that belongs to it."""
        return self.iri("file", self._keys[path], *key)


def as_text(name: str) -> str:
    """The name with each byte that is not UTF-8 written as %XX."""
    if name.isascii():
        return name
    return "".join(f"%{ord(c) - 0xDC00:02X}" if "\udc80" <= c <= "\udcff" else c for c in name)
