"""The measures of the sets whose rows stand alone: paragraphs, sentences, files and queries."""

import json
import re
from collections import Counter

from common import BenchError

from .findings import Finding, Score, excerpt, percent, splice, words, words_after
from .gleu import gleu
from .sets import Row
from .tools import Checker, Gramd, Ranker, check_rows, folder_of

# What JFLEG writes apart from the word before it.
ATTACHED = r"([.,;:!?](?= |$)|n't\b|'(?:s|re|ve|ll|d|m)\b)"
# Among how many answers the expected one is looked for.
DEPTHS = {
    "spell": (1, 5),
    "choose": (1,),
    "search": (1, 5),
    "reorder": (1, 10),
    "idiom": (1, 5),
    "lang": (1,),
}


def outcomes(text: bytes, found: list[Finding]) -> set[tuple[str, ...]]:
    """What each finding's first replacement makes of the text."""
    return {
        words_after(text, it.start, it.end, it.replacement)
        for it in found
        if it.replacement is not None
    }


def commits(rows: list[Row], checker: Checker, level: str) -> Score:
    """The share of real corrections that a first replacement makes exactly, by kind."""
    total: Counter[str] = Counter()
    fixed: Counter[str] = Counter()
    misses = []
    for row, found in zip(rows, check_rows(rows, checker, level), strict=True):
        text = row["text"].encode()
        ours = outcomes(text, found)
        for edit in row["edits"]:
            change = text, edit["start"], edit["end"], edit["to"]
            total[edit["kind"]] += 1
            if words_after(*change) in ours:
                fixed[edit["kind"]] += 1
            else:
                misses.append(f"{edit['kind']}\t{excerpt(*change)}")
    shares = {f"{kind}_fixed": percent(fixed[kind], total[kind]) for kind in ("context", "nonword")}
    return Score(shares | {"corrections": total.total()}, misses)


def clean(rows: list[Row], checker: Checker, level: str) -> Score:
    """Findings for each 1,000 words outside code fences."""
    alarms = [
        excerpt(row["text"].encode(), it.start, it.end, it.replacement)
        for row, found in zip(rows, check_rows(rows, checker, level), strict=True)
        for it in found
    ]
    length = sum(len(re.sub(r"(?ms)^\s*```.*?^\s*```", "", row["text"]).split()) for row in rows)
    return Score({"alarms_per_1000_words": percent(10 * len(alarms), length)}, alarms)


def everyday(rows: list[Row], checker: Checker, level: str) -> Score:
    """The shares of wrong sentences that are fixed, and of correct ones that have a finding."""
    texts = [{"format": "txt", "text": row[key]} for row in rows for key in ("text", "control")]
    found = check_rows(texts, checker, level)
    fixed = flagged = 0
    misses = []
    for row, in_text, in_control in zip(rows, found[::2], found[1::2], strict=True):
        if outcomes(row["text"].encode(), in_text) & set(map(words, row["right"])):
            fixed += 1
        else:
            misses.append(f"missed\t{row['kind']}\t{row['text']}")
        flagged += bool(in_control)
        for it in in_control:
            alarm = excerpt(row["control"].encode(), it.start, it.end, it.replacement)
            misses.append(f"alarm\t{row['kind']}\t{alarm}")
    figures = {"fixed": percent(fixed, len(rows)), "controls_flagged": percent(flagged, len(rows))}
    return Score(figures, misses)


def learner(rows: list[Row], checker: Checker, level: str) -> Score:
    """GLEU after applying every first replacement. The level is always `picky`."""
    typed = [{"format": "txt", "text": re.sub(" " + ATTACHED, r"\1", it["tokens"])} for it in rows]
    corrected = []
    for row, found in zip(typed, check_rows(typed, checker, "picky"), strict=True):
        text = row["text"].encode()
        limit = len(text)
        for it in sorted(found, key=lambda it: -it.start):
            if it.replacement is not None and it.end <= limit:
                text, limit = splice(text, it.start, it.end, it.replacement), it.start
        corrected.append(re.sub(ATTACHED, r" \1", text.decode().replace("’", "'")))
    return Score({"gleu": gleu(rows, corrected)})


def cases(rows: list[Row], gramd: Gramd) -> Score:
    """The share of files whose findings make exactly the expected corrections, by group.

    In the group `fix`, a file passes if `--fix` leaves it alone or makes it right.
    """
    total = Counter(row["group"] for row in rows)
    passed: Counter[str] = Counter()
    misses = []
    for row in rows:
        settings = {"gramd.toml": row["settings"]} if "settings" in row else {}
        flags = ["--fix"] if row["group"] == "fix" else []
        with folder_of({row["name"]: row["text"]} | settings | row.get("with", {})) as folder:
            found = [finding for _, finding in gramd.findings(folder, *flags, row["name"])]
            text = (folder / row["name"]).read_bytes()
        for it in [] if flags else reversed(found):
            text = splice(text, it.start, it.end, "?" if it.replacement is None else it.replacement)
        if text.decode() == row.get("right", row["text"]) or flags and text.decode() == row["text"]:
            passed[row["group"]] += 1
        else:
            result = json.dumps(text.decode(), ensure_ascii=False)
            misses.append("\t".join([row["group"], row["kind"], row["name"], result]))
    return Score({group: percent(passed[group], total[group]) for group in sorted(total)}, misses)


def ranked(rows: list[Row], ranker: Ranker, depths: tuple[int, ...]) -> Score:
    """The share of queries whose expected answer is among the first few."""
    answers = ranker([row["input"] for row in rows])
    if len(answers) != len(rows):
        raise BenchError(f"{len(rows)} inputs got {len(answers)} answers")
    within: Counter[int] = Counter()
    misses = []
    for row, answer in zip(rows, answers, strict=True):
        answer = [text.lower() for text in answer]
        within.update(depth for depth in depths if row["expected"] in answer[:depth])
        if row["expected"] not in answer[:1]:
            misses.append(f"{row['input']}\t{answer[:3]}\texpected {row['expected']}")
    return Score({f"top{depth}": percent(within[depth], len(rows)) for depth in depths}, misses)
