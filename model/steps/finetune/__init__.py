"""The steps that train the tagger on distilroberta. They need torch, tokenizers and safetensors."""

from pathlib import Path

from .. import corrections, size
from ..recipe import recipe, set_options


def _files() -> tuple[int, int]:
    """How many files of examples the steady stage reads, and how many the last one."""
    return size.choose((64, 22), (2, 1))


def write_examples(work: Path) -> None:
    """Writes the training examples of the tagger on distilroberta (needs GRAMD_BENCH_DATA)."""
    sizes = ["--files", *map(str, _files()), "--tokens", str(size.choose(200_000, 1000))]
    recipe("examples", work, *set_options(), *sizes, "--corrections", *corrections.mined(work))


def train_tagger(work: Path) -> None:
    """Fine-tunes distilroberta (needs torch); ten hours on one core. It goes on after a stop."""
    from . import train

    train.run(work, *_files())
