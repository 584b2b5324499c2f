"""A linear layer that learns through a low-rank adapter (Hu et al. 2021).

The frozen matrix needs no gradient, and can be multiplied in whole numbers both forward and
backward. With AVX2 those products are twice as fast as floating point, and they train the network
with the rounding that a check will have.
"""

from typing import Any

import torch
from torch import Tensor, nn

RANK = 32

# With seven bits, a pair of products fits the sixteen that some processors add them in.
WEIGHT_LEVELS = 63


class _Product:
    """Multiplies rows by the transpose of one matrix, in eight bits."""

    def __init__(self, matrix: Tensor) -> None:
        self.scales = matrix.abs().amax(1).clamp(min=1e-9) / WEIGHT_LEVELS
        whole = (matrix / self.scales[:, None]).round().to(torch.int8).contiguous()
        self.packed = torch.ops.onednn.qlinear_prepack(whole, [1024, matrix.shape[1]])
        self.zeros = torch.zeros(len(matrix), dtype=torch.long)

    def __call__(self, rows: Tensor, is_signed: bool) -> Tensor:
        """Each row gets its own scale. Unless they are signed, no number may be under 0."""
        zero, levels = (128, 127) if is_signed else (0, 255)
        largest = rows.amax(1, keepdim=True)
        if is_signed:
            largest = torch.maximum(largest, -rows.amin(1, keepdim=True))
        scales = largest.clamp_(min=1e-20) / levels
        whole = torch.addcmul(torch.tensor(zero + 0.5), rows, 1 / scales).to(torch.uint8)
        weights = (self.packed, self.scales, self.zeros, None)
        product: Tensor = torch.ops.onednn.qlinear_pointwise(
            whole, 1.0, zero, *weights, 1.0, 0, torch.float32, "none", [], ""
        )
        return product.mul_(scales)


class _Apply(torch.autograd.Function):
    @staticmethod
    def forward(
        context: Any, rows: Tensor, down: Tensor, up: Tensor, bias: Tensor, layer: "Adapted"
    ) -> Tensor:
        rows = rows - layer.centre
        narrow = rows @ down.T
        context.save_for_backward(rows, narrow, down, up)
        context.layer = layer
        return layer.forwards(rows, layer.is_signed).add_(bias).addmm_(narrow, up.T)

    @staticmethod
    def backward(context: Any, *gradients: Tensor) -> tuple[Tensor | None, ...]:
        (rows, narrow, down, up), (gradient,) = context.saved_tensors, gradients
        of_narrow = gradient @ up
        of_rows = context.layer.backwards(gradient, True).addmm_(of_narrow, down)
        return of_rows, of_narrow.T @ rows, (narrow.T @ gradient).T, gradient.sum(0), None


class Adapted(nn.Module):
    """Gives `(matrix + up @ down) @ (row - centre) + bias`. Call `pack` before the first use."""

    matrix: Tensor
    centre: Tensor

    def __init__(self, matrix: Tensor, bias: Tensor, least: float | None = None) -> None:
        """`least` is a bound under all inputs, which then need no sign."""
        super().__init__()
        outputs, inputs = matrix.shape
        self.is_signed = least is None
        self.register_buffer("matrix", matrix.clone())
        self.register_buffer("centre", torch.zeros(inputs))
        self.bias = nn.Parameter(bias.clone())
        self.down = nn.Parameter(torch.randn(RANK, inputs) / (3 * inputs) ** 0.5)
        self.up = nn.Parameter(torch.zeros(outputs, RANK))
        self.move_centre(torch.full((inputs,), least or 0.0))

    @torch.no_grad()
    def move_centre(self, centre: Tensor) -> None:
        """Changes no result. A few inputs are always large, which would waste the eight bits."""
        self.bias += (self.matrix + self.up @ self.down) @ (centre - self.centre)
        self.centre.copy_(centre)

    @torch.no_grad()
    def merge(self) -> None:
        """Moves what the adapter has learned into the matrix, which frees it to learn more."""
        self.matrix += self.up @ self.down
        self.up.zero_()
        self.pack()

    def pack(self) -> None:
        self.forwards, self.backwards = _Product(self.matrix), _Product(self.matrix.T)

    def forward(self, rows: Tensor) -> Tensor:
        output: Tensor = _Apply.apply(rows, self.down, self.up, self.bias, self)
        return output
