"""The steps that train the tagger. They need torch, safetensors and numpy."""

from pathlib import Path

from .. import size
from ..pins import MODEL
from ..recipe import plugin_options, recipe, set_options

# How many files of lessons the first stage reads. Each has about 450,000 tokens.
FILES = 44

# What PyTorch makes of some sentences, which a test compares with the Rust code.
REFERENCE = MODEL.parent / "daemon" / "engine" / "tests" / "tagger.jsonl"


def write_lessons(work: Path) -> None:
    """Writes the tagged sentences that the tagger learns from (needs torch, GRAMD_BENCH_DATA)."""
    from . import base

    (work / "tagger").mkdir(exist_ok=True)
    pieces = "".join(f"{piece}\n" for piece in base.load(work).pieces)
    (work / "tagger" / "pieces.txt").write_text(pieces, encoding="utf-8")
    judge: list[str | Path] = ["--judge", work / "early.bin", *plugin_options()]
    files = size.choose(FILES, 1) + 1
    recipe("lessons", work, *set_options(), *judge, "--files", "0", str(files))
    if size.is_trial():
        _shorten(work / "tagger" / "lessons")


def _shorten(folder: Path) -> None:
    """Keeps an even sample of each file, so that a trial trains for seconds."""
    from . import lessons

    for path in folder.iterdir():
        whole = lessons.read(path)
        path.write_bytes(b"".join(it.tobytes() for it in whole[:: len(whole) // 60 + 1]))


def train_tagger(work: Path) -> None:
    """Trains the tagger (needs torch); some hours. Run it again to go on after a stop."""
    from . import train

    train.first_stage(work, size.choose(FILES, 1))
    finish(work)


def finish(work: Path) -> None:
    """Runs the last stage from where the first one is, and writes the weights."""
    from . import export, lessons, train

    network = train.last_stage(work)
    pieces = (work / "tagger" / "pieces.txt").read_bytes()
    (work / "packed" / "tagger.bin").write_bytes(export.weights(network, pieces))
    checked = lessons.read(work / "tagger" / "lessons" / "written-check")
    (work / "tagger" / REFERENCE.name).write_text(export.reference(network, checked[::150]))
