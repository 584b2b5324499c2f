"""Reads the data files of the package wordfreq, which are MessagePack."""

from collections.abc import Iterator
from typing import Any


def _unpack(packed: bytes) -> Any:
    import msgpack  # type: ignore[import-not-found, import-untyped, unused-ignore]

    return msgpack.unpackb(packed, strict_map_key=False)


def shares(packed: bytes) -> Iterator[tuple[str, float]]:
    """Each word with its share of the text. The file has a header, then a list per centibel."""
    _header, *buckets = _unpack(packed)
    return ((word, 10 ** (-at / 100)) for at, words in enumerate(buckets) for word in words)


def simplifications(packed: bytes) -> dict[str, str]:
    """The simplified form of each traditional Chinese character."""
    return {chr(code): simplified for code, simplified in _unpack(packed).items()}
