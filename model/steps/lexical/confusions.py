"""The weights with which `gramd choose` tells the commonest confusions apart."""

from pathlib import Path

from ..pins import MODEL
from ..recipe import recipe


def run(work: Path) -> None:
    """Train the confusion plugin's weights on the corpus."""
    weights = MODEL.parent / "plugins" / "confusion" / "data" / "weights.bin"
    recipe("confusions", work / "text", work / "lexicon.tsv", weights)
