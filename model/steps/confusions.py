"""The classifiers with which `gramd choose` tells the commonest confusions apart."""

from pathlib import Path

from .recipe import recipe


def run(work: Path) -> None:
    """Train the confusion plugin's classifiers on the corpus."""
    folder = work / "plugins" / "confusion" / "data"
    folder.mkdir(parents=True, exist_ok=True)
    recipe("confusions", work / "text", work / "lexicon.tsv", folder / "weights.bin")
