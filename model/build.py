#!/usr/bin/env python3
"""Builds gramd's default model from the packages pinned in sources/."""

import argparse
import importlib.util
import os
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from steps import (
    clones,
    confusions,
    corrections,
    fetch,
    finetune,
    general,
    install,
    judge,
    notice,
    pos,
    rankings,
    size,
    tagger,
    text,
)
from steps.errors import RecipeError
from steps.languages import profiles
from steps.lexical import channel, dialects, lexicon, misspellings, rare
from steps.pins import MODEL
from steps.rankings import queries
from steps.recipe import accuracy_sets

# In the order in which they run. Each takes the work folder, and has the Python packages it needs.
STEPS: dict[str, tuple[Callable[[Path], None], str]] = {
    "fetch": (fetch.run, "huggingface_hub"),
    "notice": (notice.run, ""),
    "documents": (text.documents, ""),
    "sentences": (text.sentences, ""),
    "corrections": (corrections.run, ""),
    "general": (general.run, "numpy"),
    "lexicon": (lexicon.run, "msgpack"),
    "rare": (rare.run, "msgpack"),
    "channel": (channel.run, "msgpack"),
    "dialects": (dialects.run, ""),
    "misspellings": (misspellings.run, ""),
    "languages": (profiles.run, "msgpack"),
    "confusions": (confusions.run, ""),
    "models": (judge.models, ""),
    "pos": (pos.run, ""),
    "network": (judge.cloze_network, "numpy"),
    "early": (judge.early_stages, "lightgbm"),
    "lessons": (tagger.write_lessons, "safetensors torch"),
    "tagger": (tagger.train_tagger, "numpy safetensors torch"),
    "examples": (finetune.write_examples, ""),
    "finetune": (finetune.train_tagger, "huggingface_hub numpy safetensors tokenizers torch"),
    "study": (judge.study, ""),
    "judge": (judge.verdicts, "lightgbm"),
    "mine": (judge.mine, ""),
    "queries": (queries.run, ""),
    "rankings": (rankings.run, "huggingface_hub numpy"),
    "install": (install.run, ""),
}
READ_ACCURACY_SETS = {"early", "lessons", "examples", "study"}


def check_needs(names: list[str]) -> None:
    """Finds at once what a step would otherwise miss hours later."""
    for name in names:
        for package in STEPS[name][1].split():
            if importlib.util.find_spec(package) is None:
                advice = f"pip install -r {MODEL / 'requirements.txt'}"
                raise RecipeError(f"the step {name} needs {package}; run `{advice}`")
    if READ_ACCURACY_SETS.intersection(names):
        accuracy_sets()


def run(names: list[str], work: Path, is_trial: bool) -> None:
    where = ""
    try:
        check_needs(names)
        size.prepare(work, is_trial)
        for name in names:
            print(f"== {name}", flush=True)
            where, began = f" in step {name}", time.monotonic()
            STEPS[name][0](work.resolve())
            print(f"{time.monotonic() - began:.0f} s", flush=True)
    except (RecipeError, OSError) as error:
        sys.exit(f"error{where}: {error}")


def main() -> None:
    """Runs the steps named on the command line, or all."""
    listed = (f"  {name:12} {step.__doc__}" for name, (step, _) in STEPS.items())
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="steps:\n" + "\n".join(listed),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("steps", nargs="*", metavar="STEP", help="default: all, in order")
    parser.add_argument(
        "--work",
        type=Path,
        help="the folder for downloads and all that the steps make "
        "(default: target/model, or for a trial a temporary folder)",
    )
    parser.add_argument(
        "--trial",
        action="store_true",
        help="test the recipe in minutes, on a few small sources; nothing goes into the checkout",
    )
    parser.add_argument(
        "--clones",
        type=Path,
        help="a folder with clones of the pinned repositories, each named OWNER+NAME; "
        "those that it lacks are fetched from GitHub",
    )
    arguments = parser.parse_args()
    if arguments.clones:
        os.environ[clones.VARIABLE] = str(arguments.clones.resolve())
    if unknown := [name for name in arguments.steps if name not in STEPS]:
        parser.error(f"there is no step {unknown[0]}; the steps are {', '.join(STEPS)}")
    names = arguments.steps or list(STEPS)
    if arguments.trial and not arguments.work:
        with tempfile.TemporaryDirectory(prefix="gramd-trial-") as scratch:
            run(names, Path(scratch), is_trial=True)
    else:
        run(names, arguments.work or size.work_folder(), arguments.trial)


if __name__ == "__main__":
    main()
