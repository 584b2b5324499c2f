#!/usr/bin/env python3
"""Builds gramd's default model from the packages pinned in sources/."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

from steps import fetch, general, judge, notice, tagger, text
from steps.languages import profiles
from steps.lexical import channel, confusions, lexicon, rare
from steps.pins import MODEL, RecipeError

# In the order in which they run. Each takes the work folder.
STEPS: dict[str, Callable[[Path], None]] = {
    "fetch": fetch.run,
    "notice": notice.run,
    "documents": text.documents,
    "sentences": text.sentences,
    "general": general.run,
    "lexicon": lexicon.run,
    "rare": rare.run,
    "channel": channel.run,
    "languages": profiles.run,
    "confusions": confusions.run,
    "models": judge.models,
    "network": judge.cloze_network,
    "early": judge.early_stages,
    "lessons": tagger.write_lessons,
    "tagger": tagger.train_tagger,
    "study": judge.study,
    "judge": judge.verdicts,
    "install": judge.install,
}


def main() -> None:
    """Runs the steps named on the command line, or all."""
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="steps:\n" + "\n".join(f"  {name:10} {run.__doc__}" for name, run in STEPS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("steps", nargs="*", metavar="STEP", help="default: all, in order")
    parser.add_argument(
        "--work",
        type=Path,
        default=MODEL.parent / "target" / "model",
        help="the folder for downloads and intermediate files (default: target/model)",
    )
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.steps if name not in STEPS]:
        parser.error(f"there is no step {unknown[0]}; the steps are {', '.join(STEPS)}")
    for name in arguments.steps or STEPS:
        print(f"== {name}", flush=True)
        try:
            arguments.work.mkdir(parents=True, exist_ok=True)
            STEPS[name](arguments.work.resolve())
        except (RecipeError, OSError) as error:
            sys.exit(f"error in step {name}: {error}")


if __name__ == "__main__":
    main()
