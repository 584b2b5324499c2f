"""The steps that train the tagger. They need torch, safetensors and numpy."""

from pathlib import Path

from ..pins import MODEL
from ..recipe import plugin_options, recipe, set_options

# How many files of lessons the first stage reads. Each has about 450,000 tokens.
FILES = 17

# What PyTorch makes of some sentences, which a test compares with the Rust code.
REFERENCE = MODEL.parent / "daemon" / "engine" / "tests" / "tagger.jsonl"


def write_lessons(work: Path) -> None:
    """Writes the tagged sentences that the tagger learns from (needs torch, GRAMD_BENCH_DATA)."""
    from . import base

    (work / "tagger").mkdir(exist_ok=True)
    pieces = "".join(f"{piece}\n" for piece in base.load(work).pieces)
    (work / "tagger" / "pieces.txt").write_text(pieces, encoding="utf-8")
    judge: list[str | Path] = ["--judge", work / "early.bin", *plugin_options()]
    recipe("lessons", work, *set_options(), *judge, "--files", "0", str(FILES + 1))


def train_tagger(work: Path) -> None:
    """Trains the tagger (needs torch); some hours. Run it again to go on after a stop."""
    from . import train

    train.first_stage(work, FILES)
    finish(work)


def finish(work: Path) -> None:
    """Runs the last stage from where the first one is, and writes the weights."""
    from . import export, lessons, train

    network = train.last_stage(work)
    pieces = (work / "tagger" / "pieces.txt").read_bytes()
    (work / "packed" / "tagger.bin").write_bytes(export.weights(network, pieces))
    checked = lessons.read(work / "tagger" / "lessons" / "written-check")
    (work / "tagger" / REFERENCE.name).write_text(export.reference(network, checked[::150]))
