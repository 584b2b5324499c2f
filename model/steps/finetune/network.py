"""The tagger on RoBERTa's layers, after GECToR (Omelianchuk et al. 2020).

Each word and each gap gets a tag, which is a kind of edit. Where that leaves the new word open, the
encoder's own head for masked words names it, so the tagger starts out knowing which words fit.
"""

from typing import NamedTuple

import torch
from torch import Tensor, nn
from torch.nn import functional

from .adapted import Adapted
from .encoder import Encoder
from .examples import GAP_TAGS, NAMING, WORD_TAGS, Batch

# After each of the first layers, a small head guesses where the last one will see errors.
EXITS = 4

# This many names, which are the marks, the contractions and the commonest words, learn their rows.
LEARNED_NAMES = 500

# The least value of the activation function.
LEAST_GELU = -0.17


def _norm(encoder: Encoder, name: str) -> nn.LayerNorm:
    norm = nn.LayerNorm(encoder.config["hidden_size"], encoder.config["layer_norm_eps"])
    norm.load_state_dict({it: encoder.weights[f"{name}.{it}"] for it in ("weight", "bias")})
    return norm


def _head(inputs: int, biases: Tensor) -> nn.Linear:
    head = nn.Linear(inputs, len(biases))
    head.load_state_dict({"weight": 0.01 * torch.randn_like(head.weight), "bias": biases})
    return head


class Layer(nn.Module):
    """One layer of RoBERTa."""

    def __init__(self, encoder: Encoder, number: int) -> None:
        super().__init__()
        prefix = f"roberta.encoder.layer.{number}"

        def linear(*names: str, least: float | None = None) -> Adapted:
            matrix, bias = (
                torch.cat([encoder.weights[f"{prefix}.{name}.{part}"] for name in names])
                for part in ("weight", "bias")
            )
            return Adapted(matrix, bias, least)

        self.heads: int = encoder.config["num_attention_heads"]
        self.attend = linear(*(f"attention.self.{it}" for it in ("query", "key", "value")))
        self.mix = linear("attention.output.dense")
        self.first_norm = _norm(encoder, f"{prefix}.attention.output.LayerNorm")
        self.widen = linear("intermediate.dense")
        self.narrow = linear("output.dense", least=LEAST_GELU)
        self.second_norm = _norm(encoder, f"{prefix}.output.LayerNorm")

    def forward(self, states: Tensor, groups: list[tuple[int, int]]) -> Tensor:
        parts = self.attend(states).split([count * length for count, length in groups])
        mixed = []
        for part, (count, length) in zip(parts, groups, strict=True):
            query, key, value = part.view(count, length, 3, self.heads, -1).unbind(2)
            heads = (it.transpose(1, 2) for it in (query, key, value))
            attended = functional.scaled_dot_product_attention(*heads)
            mixed.append(attended.transpose(1, 2).reshape(count * length, -1))
        states = self.first_norm(states + self.mix(torch.cat(mixed)))
        output: Tensor = self.second_norm(states + self.narrow(functional.gelu(self.widen(states))))
        return output


class Reading(NamedTuple):
    """For each place of a batch."""

    # The logits of its word's tags, and of the tags of the gap before it.
    words: Tensor
    gaps: Tensor
    # Each exit's log-odds of an error in the word, or in a gap beside it.
    guesses: Tensor
    # The last states of the place before it and of itself, side by side.
    states: Tensor


class Tagger(nn.Module):
    """It starts as the pretrained encoder, with heads that expect errors to be rare."""

    def __init__(self, encoder: Encoder) -> None:
        super().__init__()
        weights, width = encoder.weights, encoder.config["hidden_size"]
        table = "roberta.embeddings.{}_embeddings.weight".format
        # The embeddings are frozen, and so are no part of a checkpoint.
        self.pieces = weights[table("word")]
        self.positions = weights[table("position")][encoder.config["pad_token_id"] + 1 :]
        self.positions = self.positions + weights[table("token_type")][0]
        self.names = encoder.of_names(table("word"))

        self.norm = _norm(encoder, "roberta.embeddings.LayerNorm")
        depth = encoder.config["num_hidden_layers"]
        self.layers = nn.ModuleList(Layer(encoder, number) for number in range(depth))
        self.exits = nn.ModuleList(_head(width, torch.tensor([-2.5])) for _ in range(EXITS))
        self.word_head = _head(width, 6.0 * torch.eye(len(WORD_TAGS))[0])
        self.gap_head = _head(2 * width, 6.0 * torch.eye(len(GAP_TAGS))[0])

        dense = weights["lm_head.dense.weight"]
        self.name_word = nn.Parameter(dense.clone())
        self.name_gap = nn.Parameter(torch.cat([dense, dense], 1) / 4)
        self.name_tags = nn.Parameter(weights["lm_head.dense.bias"].repeat(len(NAMING), 1))
        self.name_norm = _norm(encoder, "lm_head.layer_norm")
        self.name_biases = nn.Parameter(encoder.of_names("lm_head.bias").repeat(len(NAMING), 1))
        self.name_rows = nn.Parameter(torch.zeros(LEARNED_NAMES, width))

    def adapted(self) -> list[Adapted]:
        return [module for module in self.modules() if isinstance(module, Adapted)]

    @torch.no_grad()
    def find_centres(self, batch: Batch) -> None:
        """Gives each layer's inputs the mean 0 on this batch."""

        def centre(layer: Adapted, inputs: tuple[Tensor]) -> None:
            layer.move_centre(inputs[0].mean(0))

        hooks = [it.register_forward_pre_hook(centre) for it in self.adapted() if it.is_signed]
        self(batch)
        for hook in hooks:
            hook.remove()

    def forward(self, batch: Batch) -> Reading:
        states = self.norm(self.pieces[batch.pieces] + self.positions[batch.positions])
        guesses = []
        for number, layer in enumerate(self.layers):
            states = layer(states, batch.groups)
            if number < EXITS:
                guesses.append(self.exits[number](states)[batch.firsts])
        states = states[batch.firsts]
        pairs = torch.cat([states.roll(1, 0), states], 1)
        return Reading(self.word_head(states), self.gap_head(pairs), torch.cat(guesses, 1), pairs)

    def name(self, batch: Batch, reading: Reading, places: Tensor, tags: Tensor) -> Tensor:
        """The logits of all names, for places with these tags of NAMING. No word names itself."""
        states = reading.states[places]
        is_gap = torch.tensor([tag in GAP_TAGS for tag in NAMING])[tags, None]
        of_word = states.chunk(2, 1)[1] @ self.name_word.T
        inner = torch.where(is_gap, states @ self.name_gap.T, of_word) + self.name_tags[tags]
        inner = self.name_norm(functional.gelu(inner))
        learned = functional.pad(inner @ self.name_rows.T, (0, len(self.names) - LEARNED_NAMES))
        logits: Tensor = inner @ self.names.T + learned + self.name_biases[tags]
        is_own = torch.arange(len(self.names)) == batch.own_names[places, None]
        return logits.masked_fill(is_own & ~is_gap, -1e4)
