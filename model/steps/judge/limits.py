"""The numbers that go into the judge's weights beside its forests."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Limits:
    """As in daemon/judge/src/lib.rs."""

    # The first verdicts, for real and for unknown words, from which the tagger reads a sentence.
    doubts: tuple[float, float]
    # The strengths from which it reads the sentence as edited too, at `default` and at `picky`.
    promising: tuple[float, float]
    # The least confidence that those levels report.
    thresholds: tuple[float, float]
