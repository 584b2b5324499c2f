"""The weights by which `search`, `choose`, `idiom` and `reorder` rank their results."""

from pathlib import Path


def run(work: Path) -> None:
    """Fit the weights of search, choose, idiom and reorder on those queries."""
    from . import weights

    weights.write(work)
