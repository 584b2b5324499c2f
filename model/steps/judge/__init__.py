"""The steps that make the packed model from the extracted text."""

import os
import shutil
import subprocess
from pathlib import Path

from ..pins import MODEL, RecipeError
from ..recipe import recipe

# The plugins whose proposals the judge is trained on.
PLUGINS = ["confusion", "grammar", "reorder", "spell"]

# The threshold of `default` gives this many false alarms per 1,000 words, out of source. The target
# is 1.0, and the rest is the margin for other projects' text.
ALARMS = 0.65
PICKY_THRESHOLD = 0.05

# How many times errors are injected into the held-out text for the final forests.
PASSES = 5

MOST_BYTES = 45_000_000


def models(work: Path) -> None:
    """Counts the text into the packed word, class and everyday-English models."""
    recipe("models", work)


def cloze_network(work: Path) -> None:
    """Trains the judge's cloze network (needs numpy)."""
    from . import cloze

    (work / "packed" / "cloze.bin").write_bytes(cloze.train(work))


def forests(work: Path) -> None:
    """Trains the judge (needs lightgbm, and GRAMD_BENCH_DATA: the commits and clean sets)."""
    from . import export, measure, train
    from .forest import Forest
    from .rows import Rows

    data = os.environ.get("GRAMD_BENCH_DATA")
    if not data:
        raise RecipeError("set GRAMD_BENCH_DATA to the folder with commits.jsonl and clean.jsonl")
    study = ["study", str(work), "--data", str(Path(data).resolve()), "--plugins", *_plugins()]
    recipe(*study, "--passes", "0.5")
    rows = Rows.load(work / "study")
    features = rows.about.features
    print("The right edit is proposed:", measure.coverage(rows))
    cuts = train.early_cuts(rows)
    (work / "cuts.bin").write_bytes(export.weights(features, (1, 1), cuts + [Forest()] * 2))

    recipe(*study, "--judge", work / "cuts.bin", "--passes", str(PASSES))
    verdicts = train.verdicts(Rows.load(work / "study"))
    found = measure.findings(verdicts.real, verdicts.confidences)
    threshold = measure.threshold_for(verdicts.real, found, ALARMS)
    print(measure.report(verdicts.real, found, threshold))
    weights = export.weights(features, (threshold, PICKY_THRESHOLD), cuts + verdicts.forests)
    (work / "packed" / "judge.bin").write_bytes(weights)


def install(work: Path) -> None:
    """Copies the packed model to model/packed, from where it is embedded."""
    files = list((work / "packed").iterdir())
    data = [path for path in MODEL.parent.glob("plugins/*/data/*") if path.is_file()]
    size = sum(path.stat().st_size for path in files + data)
    if size > MOST_BYTES:
        raise RecipeError(f"with the plugins' data the model has {size:,} bytes; prune it further")
    for path in files:
        shutil.copy(path, MODEL / "packed")


def _plugins() -> list[str]:
    """Builds the plugins' libraries, and returns their paths."""
    target = MODEL.parent / "target"
    packages = [f"--package=gramd-{name}" for name in PLUGINS]
    command = ["cargo", "build", "--quiet", "--release", "--locked", f"--target-dir={target}"]
    if subprocess.run([*command, *packages], cwd=MODEL, check=False).returncode != 0:
        raise RecipeError("the plugins did not build")
    return [str(target / "release" / f"libgramd_{name}.so") for name in PLUGINS]
