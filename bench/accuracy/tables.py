"""Prints scores as the Markdown tables of docs/accuracy.md."""

import math
from collections.abc import Iterator

from .findings import Score
from .measures import DEPTHS
from .repositories import CONFIDENCE_RANGES
from .scoring import Results

Table = list[list[str]]

MISSING = "MISSING"
PERCENT = "{:.1f}%"
TOOLS = {
    "languagetool": "LanguageTool's rules",
    "harper": "Harper",
    "aspell": "Aspell",
    "hunspell": "Hunspell",
    "lingua": "Lingua",
}
# Each column's heading, set, figure and form.
CHECKER_COLUMNS = (
    ("real-word errors fixed", "commits", "context_fixed", PERCENT),
    ("misspellings fixed", "commits", "nonword_fixed", PERCENT),
    ("everyday errors fixed", "everyday", "fixed", PERCENT),
    ("correct look-alikes flagged", "everyday", "controls_flagged", PERCENT),
    ("learners' GLEU", "learner", "gleu", "{:.1f}"),
)
FURTHER_COLUMNS = (
    ("real-word errors fixed in `corrections`", "corrections", "context_fixed", PERCENT),
    ("misspellings fixed in `corrections`", "corrections", "nonword_fixed", PERCENT),
    ("findings per 1,000 words of `clean`", "clean", "alarms_per_1000_words", "{:.2f}"),
)


def cell(score: Score | None, form: str, *figures: str) -> str:
    if score is None:
        return MISSING
    values = [score.figures[figure] for figure in figures]
    return "n/a" if any(map(math.isnan, values)) else form.format(*values)


def repositories(score: Score | None) -> Table:
    rows = (
        ("findings that are right", PERCENT, "precision"),
        ("labelled errors found", PERCENT, "found"),
        ("false alarms per 1,000 words", "{:.2f}", "false_per_1000_words"),
        ("changes by `--fix` that spoil correct text", "{} of {}", "harmful_fixes", "fixes"),
        ("findings without a label, counted as false", "{}", "unlabelled"),
    )
    return [["", "with the set's labels", "with the added labels too"]] + [
        [title, cell(score, form, *figures), cell(score, form, *(f"added.{it}" for it in figures))]
        for title, form, *figures in rows
    ]


def confidence(score: Score) -> Table:
    columns = {"findings": "{}", "confidence": "{:.2f}", "right": "{:.2f}"}
    return [["confidence", "findings", "mean confidence", "share that are right"]] + [
        [name, *(cell(score, form, f"added.{name}.{figure}") for figure, form in columns.items())]
        for name in CONFIDENCE_RANGES
        if f"added.{name}.findings" in score.figures
    ]


def checkers(results: Results, columns: tuple[tuple[str, str, str, str], ...]) -> Table:
    shown = [column for column in columns if column[1] in results.scores]
    tools = results.scores[shown[0][1]] if shown else {}
    table = [["", *(heading for heading, *_ in shown)]]
    for tool in tools:
        cells = (cell(results.scores[name][tool], form, figure) for _, name, figure, form in shown)
        table.append([TOOLS.get(tool, tool), *cells])
    return table


def cases(score: Score | None) -> Table:
    groups = score.figures if score else ["all"]
    return [["group", "files exactly right"], *([it, cell(score, PERCENT, it)] for it in groups)]


def queries(results: Results) -> Table:
    table = [["command", "gramd", "others"]]
    for name, depths in DEPTHS.items():
        if name not in results.scores:
            continue
        cells = {
            tool: " / ".join(cell(score, PERCENT, f"top{depth}") for depth in depths)
            for tool, score in results.scores[name].items()
        }
        ours = cells.pop("gramd")
        others = ", ".join(f"{TOOLS.get(tool, f'`{tool}`')} {it}" for tool, it in cells.items())
        table.append(
            [f"`{name}`" + "".join(f", first / first {n}" for n in depths[1:]), ours, others]
        )
    return table


def tables(results: Results) -> Iterator[tuple[str, Table]]:
    ours = {name: scores["gramd"] for name, scores in results.scores.items()}
    if "repos" in ours:
        yield "Whole repositories", repositories(ours["repos"])
        if ours["repos"]:
            yield "Confidence in those repositories, with all labels", confidence(ours["repos"])
    yield "Real corrections and everyday errors", checkers(results, CHECKER_COLUMNS)
    yield "More corrections, and correct text", checkers(results, FURTHER_COLUMNS)
    if "cases" in ours:
        yield "Small files", cases(ours["cases"])
    yield "Queries", queries(results)


def markdown(results: Results) -> str:
    sections = []
    for title, (headings, *rows) in tables(results):
        if rows:
            lines = (f"| {' | '.join(it)} |" for it in (headings, ["---"] * len(headings), *rows))
            sections.append("\n".join([f"## {title}", "", *lines]))
    return "\n\n".join(sections)
