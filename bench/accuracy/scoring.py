"""Decides which tools run on which set, and collects their scores and the gaps."""

import json
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from common import BenchError

from . import measures
from .findings import Score
from .peers import Peers, spelling_suggestions
from .repositories import repos
from .sets import Row
from .supply import Supply
from .tools import Checker, Gramd, Ranker

# The sets on which any checker can be measured.
CHECKED = {
    "commits": measures.commits,
    "corrections": measures.commits,
    "everyday": measures.everyday,
    "learner": measures.learner,
    "clean": measures.clean,
}
# The methods that a query has besides its best one.
METHODS = {"reorder": "paper", "idiom": "paper", "lang": "cavnar-trenkle"}
FAILURES = (BenchError, OSError, subprocess.CalledProcessError, json.JSONDecodeError)


@dataclass
class Results:
    # By set, and then by tool. None stands for a measurement that failed.
    scores: dict[str, dict[str, Score | None]] = field(default_factory=dict)
    # Why each of those failed.
    gaps: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Scorer:
    gramd: Gramd
    peers: Peers
    chosen_peers: list[str]
    level: str
    added_labels: list[Row]

    def measurements(self, name: str) -> dict[str, Callable[[list[Row]], Score]]:
        """For each tool that is to run on a set, the function that scores it on the rows."""
        gramd, peers, level = self.gramd, self.peers, self.level
        if name == "repos":
            return {"gramd": partial(repos, gramd=gramd, level=level, added=self.added_labels)}
        if name == "cases":
            return {"gramd": partial(measures.cases, gramd=gramd)}
        if name in CHECKED:
            checkers: dict[str, Checker] = {
                "gramd": gramd.check,
                "languagetool": peers.languagetool,
                "harper": peers.harper,
                "typos": peers.typos,
            }
            return {
                tool: partial(CHECKED[name], checker=checker, level=level)
                for tool, checker in checkers.items()
                if tool == "gramd" or tool in self.chosen_peers
            }
        return {
            tool: partial(measures.ranked, ranker=ranker, depths=measures.DEPTHS[name])
            for tool, ranker in self.rankers(name).items()
        }

    def rankers(self, query: str) -> dict[str, Ranker]:
        rankers = {"gramd": self.gramd.ranker(query)}
        for peer in self.chosen_peers:
            if query == "spell" and peer in ("aspell", "hunspell"):
                rankers[peer] = partial(spelling_suggestions, peer)
            elif query == "lang" and peer == "lingua":
                rankers[peer] = self.peers.lingua
        if method := METHODS.get(query):
            rankers[f"--method {method}"] = self.gramd.ranker(query, "--method", method)
        return rankers

    def score(self, supply: Supply) -> Results:
        """Goes on after a failure, which becomes a gap in the results."""
        results = Results()
        for name in supply.names:
            measurements = self.measurements(name)
            scores = results.scores[name] = dict.fromkeys(measurements)
            try:
                rows = supply.rows(name)
            except FAILURES as error:
                results.gaps.append(f"{name}: {error}")
                continue
            for tool, measure in measurements.items():
                print(f"Scoring {tool} on {name}", file=sys.stderr)
                try:
                    scores[tool] = measure(rows)
                except FAILURES as error:
                    results.gaps.append(f"{name}, {tool}: {error}")
        return results
