"""The weights by which `gramd choose`, `gramd idiom` and `gramd reorder` rank their results."""

from pathlib import Path


def run(work: Path) -> None:
    """Fit the weights of choose, idiom and reorder on those queries."""
    from . import weights

    weights.write(work)
