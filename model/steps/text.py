"""From packages to sentences: `documents/`, `heldout/`, `text/`, `prose/` and `words.tsv`."""

import hashlib
import shutil
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from . import fetch, pins
from .errors import RecipeError
from .pins import Source
from .readers import READERS
from .recipe import recipe

# In this order, so that a sentence that occurs twice is kept where it is needed most, and no
# held-out sentence is in the model.
KINDS = (
    *("general", "books", "unedited", "technical", "reference", "terse"),
    *("heldout-general", "heldout-technical", "heldout-code"),
)
_EXTENSIONS = {"asciidoc": "adoc", "markdown": "md", "text": "txt"}


def _sources() -> list[Source]:
    return sorted(pins.of_kind(*KINDS), key=lambda source: KINDS.index(source.kind))


def _bundle_path(work: Path, source: Source) -> Path:
    pinned = source.sha256 or source.version
    selection = repr((pinned, source.files, source.skip, source.reader, source.keys))
    return (
        work / "documents" / f"{source.slug}-{hashlib.sha256(selection.encode()).hexdigest()[:8]}"
    )


def _bundle(work: Path, source: Source) -> None:
    """Writes a source's documents to one file, each after a line with its format and size."""
    path = _bundle_path(work, source)
    if path.exists():
        return
    if source.reader not in READERS:
        raise RecipeError(f"{source.name}: the reader must be one of {', '.join(READERS)}")
    unfinished = path.with_name(f"{path.name}.part")
    with unfinished.open("wb") as bundle:
        for name, content in fetch.files(work, source):
            for markup, text in READERS[source.reader](source, name, content):
                if data := text.strip().encode(errors="replace"):
                    bundle.write(f"{markup} {len(data)}\n".encode() + data)
    unfinished.rename(path)


def _keep_raw(work: Path, source: Source) -> None:
    """Writes a held-out source's documents as files, for checks that need the markup."""
    folder = work / "heldout" / source.kind.removeprefix("heldout-") / source.slug
    with _bundle_path(work, source).open("rb") as bundle:
        for number, head in enumerate(iter(bundle.readline, b"")):
            markup, size = head.decode().split()
            name = f"{number:04}.{_EXTENSIONS.get(markup, markup)}"
            fetch.write_below(folder, name, bundle.read(int(size)))


def documents(work: Path) -> None:
    """Pull the documents out of the packages of text."""
    (work / "documents").mkdir(exist_ok=True)
    # Downloads come first, as several processes cannot share apt's lists.
    for source in _sources():
        fetch.download(work, source.registry, source.name, source.version)
    with ProcessPoolExecutor() as pool:
        list(pool.map(partial(_bundle, work), _sources()))
    shutil.rmtree(work / "heldout", ignore_errors=True)
    for source in _sources():
        if source.kind.startswith("heldout-"):
            _keep_raw(work, source)


def sentences(work: Path) -> None:
    """Tokenize, filter and deduplicate the documents, and count their words."""
    manifest = work / "documents" / "manifest.tsv"
    rows = (
        f"{source.kind}\t{source.slug}\t{source.max_tokens}\t{_bundle_path(work, source)}\n"
        for source in _sources()
    )
    manifest.write_text("".join(rows), encoding="utf-8")
    fresh = work / "text.part"
    shutil.rmtree(fresh, ignore_errors=True)
    recipe("extract", manifest, fresh)
    for name in ("words.tsv", "sources.tsv"):
        (fresh / name).replace(work / name)
    shutil.rmtree(work / "text", ignore_errors=True)
    shutil.rmtree(work / "prose", ignore_errors=True)
    (fresh / "prose").rename(work / "prose")
    (fresh / "text").rename(work / "text")
    fresh.rmdir()
