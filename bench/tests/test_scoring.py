"""score.py on tiny sets whose figures can be worked out, with the binary that GRAMD names."""

import json
import os
from typing import Any

from workspace import Row, Workspace, edit

WRONG = "You will recieve a note from the server."
RIGHT = "You will receive a note from the server."


def setUpModule() -> None:
    if not os.environ.get("GRAMD"):
        raise RuntimeError("set GRAMD to the binary to test")


def commit_row(source: str, text: str, wrong: str, to: str, kind: str) -> Row:
    return {
        "source": source,
        "format": "md",
        "text": text,
        "edits": [edit(text, wrong, to, kind=kind)],
    }


class Scoring(Workspace):
    def figures(self, line: str, status: int = 0) -> Any:
        return json.loads(self.script("score.py", f"{line} --data data --json", status).stdout)

    def test_one_command_goes_from_a_repository_to_the_table(self) -> None:
        self.write_dictionaries(RIGHT.rstrip("."))
        self.commit("acme/docs", "Start", {"a.md": WRONG})
        commit = self.commit("acme/docs", "Fix a typo", {"a.md": RIGHT})
        self.pin(commits=[{"repo": "acme/docs", "commit": commit, "rows": 1}])
        table = "| real-word errors fixed | misspellings fixed |\n| --- | --- | --- |\n"
        self.assertIn(
            table + "| gramd | n/a | 100.0% |\n", self.script("score.py", "commits").stdout
        )

    def test_only_the_exact_correction_counts_and_only_in_left_out_projects(self) -> None:
        self.write_rows(
            "data/commits.jsonl",
            commit_row("acme/docs@1", "🦊 " + WRONG, "recieve", "receive", "nonword"),
            commit_row("acme/docs@2", WRONG, "recieve", "relieve", "nonword"),
            commit_row("acme/docs@3", RIGHT, "from", "by", "context"),
            commit_row("python/peps@4", RIGHT, "note", "notes", "context"),
        )
        expected = {"context_fixed": 0, "nonword_fixed": 50, "corrections": 3}
        self.assertEqual(self.figures("commits")["commits"]["gramd"], expected)
        everything = self.figures("commits --all-projects")["commits"]["gramd"]
        self.assertEqual(everything["corrections"], 4)

    def test_repos_has_one_figure_without_the_added_labels_and_one_with_them(self) -> None:
        def file(path: str, text: str, *labels: Row) -> Row:
            source = {"source": "acme/docs", "source_words": 500}
            return source | {"path": path, "text": text, "labels": labels}

        taste, false = "It is definately the best way.", "Keep the files seperate from the code."
        unlabelled, comment = "Open teh file in an editor.", f"// {WRONG}\nfn main() {{}}\n"
        self.write_rows(
            "data/repos.jsonl",
            file("src/main.rs", comment, edit(comment, "recieve", "receive", label="error")),
            file("missed.md", RIGHT, edit(RIGHT, "from", "by", label="error")),
            file("taste.md", taste, edit(taste, "definately", "definitely", label="taste")),
            file("false.md", false, edit(false, "seperate", "separate", label="false")),
            file(".hidden/new.md", unlabelled),
        )
        added = {"source": "acme/docs", "label": "error"}
        self.write_rows(
            "added.jsonl",
            added | edit(unlabelled, "teh", "the", path=".hidden/new.md"),
            # An added label does not replace one of the set's own.
            added | edit(false, "seperate", "separate", path="false.md"),
        )
        figures = self.figures("repos --labels added.jsonl")["repos"]["gramd"]
        names = [
            "precision",
            "found",
            "unlabelled",
            "false_per_1000_words",
            "fixes",
            "harmful_fixes",
        ]
        self.assertEqual([figures[name] for name in names], [100 / 3, 50, 1, 4, 4, 2])
        self.assertEqual([figures[f"added.{it}"] for it in names], [200 / 3, 200 / 3, 0, 2, 4, 1])

        output = self.script("score.py", "repos --data data --labels added.jsonl --misses").stdout
        self.assertIn("| findings that are right | 33.3% | 66.7% |", output)
        self.assertIn("| 0.9 to 1 | 3 |", output)
        self.assertRegex(output, r"repos\tgramd\tfalse\t.*false\.md.*\[seperate -> separate\]")

    def test_the_other_measures(self) -> None:
        sentence = {"kind": "spelling", "text": WRONG, "right": [RIGHT], "control": RIGHT}
        self.write_rows(
            "data/everyday.jsonl", *[sentence] * 3, sentence | {"text": RIGHT, "control": WRONG}
        )
        page = {"source": "acme/docs:a.md", "format": "md", "text": f"{WRONG}\n\n```\nx y\n```\n"}
        self.write_rows("data/clean.jsonl", page)
        case = {"group": "quiet", "kind": "words", "name": "a.md", "text": WRONG}
        known = case | {"settings": 'words = ["recieve"]'}
        self.write_rows("data/cases.jsonl", case, known, case | {"group": "fix", "right": RIGHT})
        learner = {"tokens": WRONG.replace(".", " ."), "references": [RIGHT.replace(".", " .")]}
        self.write_rows("data/learner.jsonl", learner)
        words = [{"input": "recieve", "expected": word} for word in ("receive", "zebra")]
        self.write_rows("data/spell.jsonl", *words)
        # The user's own settings must not change a figure.
        self.write("home/config/gramd.toml", 'words = ["recieve"]')
        self.env["GRAMD_HOME"] = str(self.root / "home")
        expected = {
            "clean": {"alarms_per_1000_words": 125},
            "everyday": {"fixed": 75, "controls_flagged": 25},
            "cases": {"fix": 100, "quiet": 50},
            "learner": {"gleu": 100},
            "spell": {"top1": 50, "top5": 50},
        }
        figures = self.figures(" ".join(expected))
        self.assertEqual({name: tools["gramd"] for name, tools in figures.items()}, expected)

    def test_what_could_not_be_measured_is_marked_and_fails_the_run(self) -> None:
        self.write_rows(
            "data/commits.jsonl", commit_row("a/b@1", WRONG, "recieve", "receive", "nonword")
        )
        self.write("data/learner.jsonl", "")
        self.write("data/spell.jsonl", '{"input": "teh", "expected": "the"}\n{"input": "teh"}\n')
        broken = {"group": "quiet", "kind": "settings", "name": "a.md", "text": RIGHT}
        self.write_rows("data/cases.jsonl", broken | {"settings": "words = 1"})
        sets = "commits everyday learner spell cases"
        done = self.script("score.py", f"{sets} --data data --peers typos --peers-venv none", 2)
        self.assertIn("| gramd | n/a | 100.0% | MISSING | MISSING | MISSING |", done.stdout)
        self.assertIn("| typos | MISSING | MISSING | MISSING | MISSING | MISSING |", done.stdout)
        for reason in (
            "commits, typos: .*none/bin/typos",
            "everyday: cannot read data/everyday.jsonl",
            "learner: the set has no rows",
            "spell: data/spell.jsonl:2: a row needs the fields input, expected",
            "cases, gramd: .* exited 2",
        ):
            self.assertRegex(done.stderr, f"error: {reason}")
