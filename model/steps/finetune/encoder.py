"""The pretrained encoder: its weights, and the pieces into which it cuts words."""

import json
import re
from functools import cache
from pathlib import Path

import safetensors.torch
import torch
from tokenizers import Tokenizer

from .. import fetch, pins

# Of a word with more pieces, the last stands in for the rest.
MOST_PIECES = 6

_MARKS = ",.;:?!'\"-()—"
_CONTRACTIONS = [
    *(f"{it}n't" for it in ("do", "does", "did", "is", "are", "was", "were", "has", "have", "had")),
    *(f"{it}n't" for it in ("ca", "could", "wo", "would", "should")),
    *(f"{it}'s" for it in ("it", "he", "she", "that", "there", "here", "what", "who", "let")),
    *(f"{it}'{end}" for it in ("I", "you", "we", "they") for end in ("ve", "ll", "d")),
    *("I'm", "you're", "we're", "they're"),
]


class Encoder:
    """The pinned model's files."""

    def __init__(self, work: Path) -> None:
        (source,) = pins.of_kind("pretrained")
        files = dict(fetch.files(work, source))
        self.config = json.loads(files["config.json"])
        self.weights = safetensors.torch.load(files["model.safetensors"])
        self.tokenizer = Tokenizer.from_str(files["tokenizer.json"].decode()).compile()
        self.pieces = cache(self._pieces)
        numbers = self.tokenizer.get_vocab()
        self.start, self.end, self.mask = (numbers[it] for it in ("<s>", "</s>", "<mask>"))

        # What the tagger can name: marks, contractions, and the pieces that open a word.
        named = {mark: self.pieces(mark) for mark in _MARKS}
        named |= {word.lower(): self.pieces(f" {word}") for word in ["I", *_CONTRACTIONS]}
        for piece in sorted(numbers, key=numbers.__getitem__):
            if re.fullmatch("Ġ[a-z]+", piece):
                named.setdefault(piece[1:], [numbers[piece]])
        self.names = {name: number for number, name in enumerate(named)}
        self.pieces_of_names = list(named.values())

    def _pieces(self, word: str) -> list[int]:
        """A word has the space before it. Code and addresses are empty, and are read as a blank."""
        pieces: list[int] = self.tokenizer.encode(word, add_special_tokens=False).ids
        return pieces[:-1][: MOST_PIECES - 1] + pieces[-1:] if pieces else [self.mask]

    def name(self, key: str) -> int | None:
        """The number of the name that is this word, or that opens it."""
        if key in self.names:
            return self.names[key]
        first = self.tokenizer.id_to_token(self.pieces(f" {key}")[0])
        return self.names.get(first[1:])

    def of_names(self, table: str) -> torch.Tensor:
        """Each name's row in one of the tables that have a row for each piece."""
        rows = self.weights[table]
        first = rows[[pieces[0] for pieces in self.pieces_of_names]]
        for number, pieces in enumerate(self.pieces_of_names):
            if len(pieces) > 1:
                first[number] = rows[pieces].mean(0)
        return first
