"""The model of the parts of speech, which plugins can ask for."""

from pathlib import Path

from . import fetch, pins
from .recipe import recipe

# The least share of held-out words with the right tag, in percent.
LEAST_ACCURACY = 95


def run(work: Path) -> None:
    """Train the model of the parts of speech on the treebank, and measure it."""
    for source in pins.of_kind("treebank"):
        files = dict(fetch.files(work, source))
        for part in ("train", "dev", "test"):
            names = files[f"not-to-release/file-lists/files.{part}"].decode().split()
            documents = (files[f"not-to-release/sources/{name}"] for name in names)
            fetch.write_below(work / "treebank", f"{part}.conllu", b"".join(documents))
        recipe("pos", work, f"--least={LEAST_ACCURACY}")
