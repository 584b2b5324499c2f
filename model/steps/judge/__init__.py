"""The steps that make the packed model from the extracted text."""

import pickle
from pathlib import Path

from .. import size
from ..recipe import plugin_options, recipe, set_options

# The first verdicts, for real and for unknown words, from which the tagger reads a sentence.
DOUBTS = (-3.0, -7.0)

# The least confidence that `default` and `picky` report.
THRESHOLDS = (0.45, 0.01)


def models(work: Path) -> None:
    """Counts the text into the packed word, class and everyday-English models."""
    recipe("models", work)


def cloze_network(work: Path) -> None:
    """Trains the judge's cloze network (needs numpy)."""
    from . import cloze

    (work / "packed" / "cloze.bin").write_bytes(cloze.train(work, size.choose(cloze.STEPS, 20)))


def _study(work: Path, name: str, *options: str | Path) -> Path:
    recipe("study", work, "--output", name, *set_options(), *plugin_options(), *options)
    return work / name


def early_stages(work: Path) -> None:
    """Trains the judge's stages before the tagger (needs lightgbm, and GRAMD_BENCH_DATA)."""
    from . import early, export
    from .rows import Rows

    rows = Rows.load(_study(work, "study-all", "--passes", "0.25"))
    forests, features = early.cuts(rows), rows.about.features
    (work / "cuts.bin").write_bytes(export.weights(features, forests, DOUBTS))
    screened = _study(work, "study-screened", "--passes", "1.2", "--judge", work / "cuts.bin")
    forests += early.first_verdicts(Rows.load(screened))
    (work / "early.pickle").write_bytes(pickle.dumps(forests))
    (work / "early.bin").write_bytes(export.weights(features, forests, DOUBTS))


def study(work: Path) -> None:
    """Has the tagger read the text that the last verdict learns from; about 10 minutes."""
    _study(work, "study-read", "--passes", "0.2", "--judge", work / "early.bin", "--tagger")


def verdicts(work: Path) -> None:
    """Trains and calibrates the judge's last verdict (needs lightgbm)."""
    from . import export, labels, measure, verdict
    from .rows import INJECTED, Rows

    rows, notes = Rows.load(work / "study-read"), labels.notes(work / "study-read")
    is_labelled = labels.apply(rows, notes)
    is_real = ~rows.of_sets(*INJECTED)
    real = rows.where(is_real)
    learned = verdict.learn(rows.where(~is_real), real)
    print(measure.report(real, learned.confidences))
    real_notes = [note for note in notes if note]
    labels.write_wanted(
        work / "unlabelled.tsv", real, real_notes, is_labelled[is_real], learned.confidences
    )
    forests = pickle.loads((work / "early.pickle").read_bytes()) + learned.forests
    weights = export.weights(rows.about.features, forests, DOUBTS, THRESHOLDS)
    (work / "packed" / "judge.bin").write_bytes(weights)
