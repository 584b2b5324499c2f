"""The tagger in PyTorch. daemon/tagger/src/network.rs works out the same."""

import torch
from torch import Tensor, nn
from torch.nn import functional

from .lessons import TRAITS, Batch

WIDTH, INNER, HEADS, LAYERS, PLACES = 384, 1536, 12, 6, 64
EPSILON = 1e-12

# After each of the first layers, a small head guesses where the last one will see errors.
EXITS = 3

# As in daemon/tagger/src/tags.rs.
WORD_TAGS, GAP_TAGS = 182, 67

# The parameters' names in the pretrained encoder.
LAYER_NAMES = {
    "mix": "attention.output.dense",
    "first_norm": "attention.output.LayerNorm",
    "widen": "intermediate.dense",
    "narrow": "output.dense",
    "second_norm": "output.LayerNorm",
}


class Layer(nn.Module):
    """One layer of BERT."""

    def __init__(self) -> None:
        super().__init__()
        self.attend = nn.Linear(WIDTH, 3 * WIDTH)
        self.mix = nn.Linear(WIDTH, WIDTH)
        self.first_norm = nn.LayerNorm(WIDTH, EPSILON)
        self.widen = nn.Linear(WIDTH, INNER)
        self.narrow = nn.Linear(INNER, WIDTH)
        self.second_norm = nn.LayerNorm(WIDTH, EPSILON)

    def forward(self, states: Tensor, groups: list[tuple[int, int]]) -> Tensor:
        parts = self.attend(states).split([count * length for count, length in groups])
        mixed = []
        for part, (count, length) in zip(parts, groups, strict=True):
            heads = part.float().view(count, length, 3, HEADS, -1).permute(2, 0, 3, 1, 4)
            # For matrices this small, plain products in full precision are the fastest.
            with torch.autocast("cpu", enabled=False):
                query, key, value = heads.contiguous()
                weights = (query @ key.transpose(-1, -2) * (WIDTH // HEADS) ** -0.5).softmax(-1)
                mixed.append((weights @ value).transpose(1, 2).reshape(-1, WIDTH))
        states = self.first_norm(states + self.mix(torch.cat(mixed)))
        inner = functional.gelu(self.widen(states))
        output: Tensor = self.second_norm(states + self.narrow(inner))
        return output


class Tagger(nn.Module):
    """Gives each position the logits of its word's tags, and of the tags of the gap after it.

    The third result has each exit's log-odds of any error in that word, and in that gap.
    """

    def __init__(self, pieces: int) -> None:
        super().__init__()
        self.pieces = nn.EmbeddingBag(pieces, WIDTH, mode="sum", sparse=True, padding_idx=0)
        self.traits = nn.Parameter(torch.zeros(TRAITS, WIDTH))
        self.places = nn.Parameter(torch.zeros(PLACES, WIDTH))
        self.norm = nn.LayerNorm(WIDTH, EPSILON)
        self.layers = nn.ModuleList(Layer() for _ in range(LAYERS))
        # A gap's logits are the sum of what the words before it and after it say.
        self.head = nn.Linear(WIDTH, WORD_TAGS + 2 * GAP_TAGS)
        self.exits = nn.ModuleList(nn.Linear(WIDTH, 3) for _ in range(EXITS))

    def start_from(self, encoder: dict[str, Tensor]) -> None:
        """Takes the pretrained weights, and a head that expects errors to be rare."""
        places = encoder["embeddings.position_embeddings.weight"][:PLACES]
        own = {
            "pieces.weight": encoder["embeddings.word_embeddings.weight"],
            "places": places + encoder["embeddings.token_type_embeddings.weight"][0],
            "traits": 0.004 * torch.randn(TRAITS, WIDTH),
            "head.weight": 0.01 * torch.randn_like(self.head.weight),
            "head.bias": torch.zeros_like(self.head.bias),
        }
        own["head.bias"][[0, WORD_TAGS]] = 8.0
        for number in range(EXITS):
            own[f"exits.{number}.weight"] = torch.zeros(3, WIDTH)
            own[f"exits.{number}.bias"] = torch.tensor([-4.0, -2.5, -2.5])
        for part in ("weight", "bias"):
            own[f"norm.{part}"] = encoder[f"embeddings.LayerNorm.{part}"]
            for layer in range(LAYERS):
                theirs = f"encoder.layer.{layer}"
                three = [f"{theirs}.attention.self.{it}.{part}" for it in ("query", "key", "value")]
                own[f"layers.{layer}.attend.{part}"] = torch.cat([encoder[it] for it in three])
                for ours, name in LAYER_NAMES.items():
                    own[f"layers.{layer}.{ours}.{part}"] = encoder[f"{theirs}.{name}.{part}"]
        self.load_state_dict(own)

    def forward(self, batch: Batch) -> tuple[Tensor, Tensor, Tensor]:
        def gaps(after: Tensor, before: Tensor) -> Tensor:
            return after + (before * (batch.places > 0)[:, None]).roll(-1, 0)

        with torch.autocast("cpu", enabled=False):
            words = self.pieces(batch.pieces) / (batch.pieces > 0).sum(1, keepdim=True).sqrt()
            states = self.norm(words + batch.traits @ self.traits + self.places[batch.places])
        outputs = []
        for layer in self.layers:
            states = layer(states, batch.groups)
            outputs.append(states)
        with torch.autocast("cpu", enabled=False):
            early = [head(own).split(1, 1) for head, own in zip(self.exits, outputs, strict=False)]
            guesses = [torch.cat([word, gaps(after, before)], 1) for word, after, before in early]
            tags, after, before = self.head(states).split([WORD_TAGS, GAP_TAGS, GAP_TAGS], 1)
        return tags, gaps(after, before), torch.stack(guesses)
