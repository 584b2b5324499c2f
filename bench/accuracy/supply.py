"""Gives each set's rows: from a folder of ready sets, or derived from the pinned sources."""

import argparse
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from common import CACHE, BenchError

from . import from_corpora, from_projects
from .clones import Clone, read_pins
from .edits import Dictionaries
from .sets import DATA, FIELDS, WRITTEN, Row, learned_projects, project_of, read_labels, read_set

FROM_HISTORY = {"commits": from_projects.commits, "corrections": from_projects.corrections}
FROM_FILES: dict[str, Callable[[Clone], Iterator[Row]]] = {
    "clean": from_projects.clean,
    "learner": from_corpora.learner,
    "spell": from_corpora.spell,
    "choose": from_corpora.choose,
    "search": from_corpora.search,
    "reorder": from_corpora.reorder,
    "lang": from_corpora.lang,
}


def set_name(name: str) -> str:
    if name not in FIELDS:
        raise argparse.ArgumentTypeError(f"no set is called {name}; there are {', '.join(FIELDS)}")
    return name


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Adds the arguments that say which sets to take, and from where."""
    names = f"some of {', '.join(FIELDS)} (default: all)"
    parser.add_argument("sets", nargs="*", type=set_name, metavar="SET", help=names)
    group = parser.add_argument_group("where the sets come from")
    for flag, default, meaning in (
        ("--data", None, "ready sets, to use in place of deriving them"),
        ("--clones", CACHE / "clones", "where clones are kept (default: target/bench/clones)"),
        ("--pins", DATA, "holds sources.json and labels.jsonl (default: bench/accuracy/data)"),
        ("--dictionaries", Path("/usr/share/dict"), "holds the word lists (default: %(default)s)"),
    ):
        group.add_argument(flag, type=Path, default=default, metavar="FOLDER", help=meaning)
    remote = "where to fetch OWNER/NAME from (default: %(default)s)"
    group.add_argument("--remote", default="https://github.com", metavar="URL", help=remote)


@dataclass
class Supply:
    args: argparse.Namespace
    # Whether to drop the projects that the model learned from. They are not fetched then.
    left_out_only: bool
    # How the derived sets differ from those behind the published figures.
    warnings: list[str] = field(default_factory=list)

    @property
    def names(self) -> list[str]:
        return [name for name in FIELDS if name in self.args.sets or not self.args.sets]

    @cached_property
    def dictionaries(self) -> Dictionaries:
        return Dictionaries.read(self.args.dictionaries)

    def rows(self, name: str) -> list[Row]:
        dropped = learned_projects() if self.left_out_only else set()
        if self.args.data or name in WRITTEN:
            ready = read_set(self.args.data or DATA, name)
            rows = [row for row in ready if project_of(row) not in dropped]
        else:
            rows = list(self.derive(name, dropped))
        if not rows:
            where = " from projects that the model has not learned from" if dropped else ""
            raise BenchError(f"the set has no rows{where}")
        return rows

    def derive(self, name: str, dropped: set[str]) -> Iterator[Row]:
        for pin in read_pins(self.args.pins / "sources.json").get(name, []):
            if pin.repo in dropped:
                continue
            clone = Clone(pin, self.args.clones)
            # The generator is made first, so that a missing word list is reported before a fetch.
            pending = self.rows_of_clone(name, clone)
            clone.fetch(self.args.remote, history=name in FROM_HISTORY)
            rows = list(pending)
            if not rows:
                raise BenchError(f"{pin.repo} gave no rows")
            if len(rows) != pin.rows:
                counts = f"{len(rows)} rows, where the published figures have {pin.rows}"
                self.warnings.append(f"{name}: {pin.repo} gave {counts}")
            yield from rows

    def rows_of_clone(self, name: str, clone: Clone) -> Iterator[Row]:
        if name in FROM_HISTORY:
            return FROM_HISTORY[name](clone, self.dictionaries)
        if name == "repos":
            return from_projects.repos(clone, read_labels(self.args.pins / "labels.jsonl"))
        return FROM_FILES[name](clone)
