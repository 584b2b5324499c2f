"""The tagger's losses, and how well it does alone on examples that it does not learn from."""

import torch
from torch import Tensor
from torch.nn import functional

from .examples import GAP_TAGS, IGNORED, NAMING, WORD_TAGS, Batch
from .network import Reading, Tagger


def losses(network: Tagger, batch: Batch, reading: Reading) -> Tensor:
    """The sums of the losses of the tags, of the names, and of the exits against the tags."""
    of_tags = functional.cross_entropy(reading.words, batch.words, reduction="sum")
    of_tags = of_tags + functional.cross_entropy(reading.gaps, batch.gaps, reduction="sum")
    places, tags, names = batch.names.T
    logits = network.name(batch, reading, places, tags)
    of_names = functional.cross_entropy(logits, names, reduction="sum")

    word, gap = (it.detach().softmax(1)[:, 0] for it in (reading.words, reading.gaps))
    gap = torch.where(batch.gaps == IGNORED, 1.0, gap)
    is_word = batch.words != IGNORED
    errors, guesses = (1 - word * gap * gap.roll(-1))[is_word, None], reading.guesses[is_word]
    of_exits = functional.binary_cross_entropy_with_logits(
        guesses, errors.expand_as(guesses), reduction="sum"
    )
    return torch.stack([of_tags, of_names, of_exits])


def _proposals(network: Tagger, batch: Batch, reading: Reading) -> list[tuple[float, bool]]:
    """The likeliest edit at each doubtful place: its chance, and whether it is exactly right."""
    proposals = []
    wanted = {(place, tag): name for place, tag, name in batch.names.tolist()}
    sides = ((reading.words, batch.words, WORD_TAGS), (reading.gaps, batch.gaps, GAP_TAGS))
    for logits, labels, tags in sides:
        chances, best = logits.softmax(1)[:, 1:].max(1)
        for place in ((chances > 0.1) & (labels != IGNORED)).nonzero().flatten().tolist():
            chance, tag = chances[place].item(), int(best[place]) + 1
            is_right = tag == int(labels[place])
            # The spelling plugin finds the word for a misspelling.
            if tags[tag] in NAMING and tags[tag] != "respell":
                number = NAMING.index(tags[tag])
                asked = torch.tensor([[place], [number]])
                share, name = network.name(batch, reading, *asked).softmax(1).max(1)
                chance *= share.item()
                is_right = is_right and wanted.get((place, number)) == int(name)
            proposals.append((chance, is_right))
    return proposals


@torch.no_grad()
def figures(network: Tagger, batches: list[Batch]) -> str:
    """The loss of the tags for each word, the best F0.5, and the recall at a precision of 90%."""
    loss, proposals = 0.0, []
    for batch in batches:
        reading = network(batch)
        loss += losses(network, batch, reading)[0].item()
        proposals += _proposals(network, batch, reading)
    errors = sum(int((it.words > 0).sum() + (it.gaps > 0).sum()) for it in batches)
    right = torch.tensor([False, *(it for _, it in sorted(proposals, reverse=True))]).cumsum(0)
    precision, recall = right / torch.arange(len(right)).clamp(min=1), right / max(errors, 1)
    best = (1.25 * precision * recall / (precision / 4 + recall + 1e-9)).max()
    sure = (recall * (precision >= 0.9)).max()
    loss /= sum(int((it.words != IGNORED).sum()) for it in batches)
    return f"loss {loss:.4f}, F0.5 {100 * best:.1f}, recall {100 * sure:.1f} at precision 90"
