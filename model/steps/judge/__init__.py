"""The steps that make the packed model from the extracted text."""

import pickle
from dataclasses import replace
from pathlib import Path

from .. import size
from ..recipe import plugin_options, recipe, set_options
from .limits import Limits

# The last verdict is learned with the tagger reading more than it will, so that the shortcuts can
# be fitted. The thresholds are a choice: `default` reports what is about as likely right as not.
STUDIED = Limits(doubts=(-3.5, -7.0), promising=(-3.0, -5.5), thresholds=(0.45, 0.01))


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
    (work / "cuts.bin").write_bytes(export.weights(features, forests, STUDIED))
    screened = _study(work, "study-screened", "--passes", "1.2", "--judge", work / "cuts.bin")
    forests += early.first_verdicts(Rows.load(screened))
    (work / "early.pickle").write_bytes(pickle.dumps(forests))
    # A trial's tagger backs no edit, and would rule out all that the shortcuts are fitted on.
    limits = size.choose(STUDIED, replace(STUDIED, promising=(-10.0, -5.5)))
    (work / "early.bin").write_bytes(export.weights(features, forests, limits))


def study(work: Path) -> None:
    """Has the tagger read the text that the last verdict learns from; about 10 minutes."""
    _study(work, "study-read", "--passes", "0.2", "--judge", work / "early.bin", "--tagger")


def verdicts(work: Path) -> None:
    """Trains and calibrates the judge's last verdict (needs lightgbm)."""
    from . import export, labels, measure, shortcuts, verdict
    from .rows import INJECTED, Rows

    proposals, notes = Rows.load(work / "study-read"), labels.notes(work / "study-read")
    is_labelled = labels.apply(proposals, notes)
    is_kept, is_real = proposals["IsDropped"] == 0, ~proposals.of_sets(*INJECTED)
    real = proposals.where(is_kept & is_real)
    learned = verdict.learn(proposals.where(is_kept & ~is_real), real)
    print(measure.report(real, learned.confidences))
    real_notes, is_labelled = [note for note in notes if note], is_labelled[is_kept & is_real]
    labels.write_wanted(work / "unlabelled.tsv", real, real_notes, is_labelled, learned.confidences)

    is_shown = measure.findings(real, learned.confidences) & (real["AtPicky"] == 0)
    # A trial's model is sure of too little to fit the shortcuts on.
    is_shown &= learned.confidences >= size.choose(STUDIED.thresholds[0], 0.0)
    at_default = proposals.where(is_real & (proposals["AtPicky"] == 0))
    short = shortcuts.fit(at_default, real.where(is_shown & real.is_right))
    print(short.report)
    limits = replace(
        STUDIED,
        doubts=(short.doubt, STUDIED.doubts[1]),
        promising=(short.promising, STUDIED.promising[1]),
    )
    forests = pickle.loads((work / "early.pickle").read_bytes()) + learned.forests + short.exits
    (work / "packed" / "judge.bin").write_bytes(
        export.weights(real.about.features, forests, limits)
    )


def mine(work: Path) -> None:
    """Lists the findings in the corpus, whose labels the next tagger learns from."""
    recipe("mine", work, *plugin_options(), *size.choose([], ["--most-tokens", "2000"]))
