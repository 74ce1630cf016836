"""Reads a stream within the size limit, through gzip if need be, and refuses what is not text."""

from io import BytesIO
from typing import IO

from ewig_ontology.errors import ReadError
from ewig_ontology.rdf.readers import limits

GZIP_MAGIC = b"\x1f\x8b"

_OTHER_FORMATS = {
    b"PK\x03\x04": "a ZIP archive or an office document",
    b"PK\x05\x06": "a ZIP archive",
    GZIP_MAGIC: "compressed twice",
    b"BZh9": "compressed with bzip2",
    b"\xfd7zXZ": "compressed with xz",
    b"\x28\xb5\x2f\xfd": "compressed with Zstandard",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"%PDF-": "a PDF document",
    b"{\\rtf": "a rich text document",
    b"\xd0\xcf\x11\xe0": "an office document",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"II*\x00": "an image",
    b"MM\x00*": "an image",
    b"version https://git-lfs": "a Git LFS pointer",
}
_TAR_MAGIC_OFFSET = 257


def read_stream(stream: IO[bytes]) -> bytes:
    """All of a stream whose size is not known."""
    buffer = BytesIO()
    while chunk := stream.read(limits.MIB):
        if not buffer.tell() and not chunk.startswith(GZIP_MAGIC):
            _refuse_other_formats(chunk)
        buffer.write(chunk)
        limits.check_size(buffer.tell())
    return buffer.getvalue()


def unpack(data: bytes) -> bytes:
    limits.check_size(len(data))
    if data.startswith(GZIP_MAGIC):
        data = _gunzip(data)
    _refuse_other_formats(data)
    return data


def _gunzip(data: bytes) -> bytes:
    import gzip
    import zlib

    buffer = BytesIO()
    try:
        with gzip.GzipFile(fileobj=BytesIO(data)) as stream:
            while chunk := stream.read(limits.MIB):
                buffer.write(chunk)
                limits.check_expansion(
                    buffer.tell(), len(data), limits.MAX_GZIP_RATIO, "decompresses"
                )
    except EOFError:
        raise ReadError("the gzip data is cut off") from None
    except (OSError, zlib.error) as error:
        raise ReadError(f"the gzip data is damaged ({error})") from None
    return buffer.getvalue()


def _refuse_other_formats(data: bytes) -> None:
    for magic, kind in _OTHER_FORMATS.items():
        if data.startswith(magic):
            raise ReadError(f"this is {kind}, not RDF text")
    if data.startswith((b"ustar\0", b"ustar  \0"), _TAR_MAGIC_OFFSET):
        raise ReadError("this is a tar archive, not RDF text")
    if data.startswith(bytes(4)):
        raise ReadError("this is binary data, not RDF text")
