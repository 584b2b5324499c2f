"""make_sets.py on small git repositories that the tests make."""

import shutil

from workspace import Workspace, edit

REPO = "acme/docs"
WORDS = """you will receive a note from the server it is much faster then than old one we like of
new page this opens quickly slowly in every browser run to get all data send file"""
MISSPELLED = "Café 🦊: you will recieve a note from the server."
CONFUSED = "It is much faster then the old one."
DOUBLED = "We like the the new page of the server."
SHORT = "We send the file the server."
FOREIGN = "Der Dienst wird eine Nachricht recieve und dann starten."
COMMENT = "// You will recieve a note from the server, then.\nfn main() {}\n"


class Projects(Workspace):
    def setUp(self) -> None:
        super().setUp()
        self.write_dictionaries(WORDS, american="color", british="colour")

    def history(self, *changes: tuple[str, str], subject: str = "Fix typos") -> str:
        """Commits the first text of each pair as a paragraph of a page, and then the second."""
        before, after = ("\n\n".join(side) + "\n" for side in zip(*changes, strict=True))
        self.commit(REPO, "Add a guide", {"guide.md": before, "main.rs": COMMENT})
        comment = COMMENT.replace("recieve", "receive")
        return self.commit(REPO, subject, {"guide.md": after, "main.rs": comment})

    def corrected(self, commit: str, rows: int = 1) -> None:
        pins = [{"repo": REPO, "commit": commit, "rows": rows}]
        self.pin(commits=pins, corrections=pins, clean=[pins[0] | {"files": r".*\.md"}])

    def test_corrections_come_with_their_kind_and_byte_offsets(self) -> None:
        commit = self.history(
            (MISSPELLED, MISSPELLED.replace("recieve", "receive")),
            (CONFUSED, CONFUSED.replace("then", "than")),
            (DOUBLED, DOUBLED.replace("the the", "the")),
            (SHORT, SHORT.replace("file the", "file to the")),
        )
        self.corrected(commit, rows=4)
        self.assertNotIn("warning", self.script("make_sets.py", "sets commits").stderr)
        expected = {
            MISSPELLED: {"start": 21, "end": 28, "to": "receive", "kind": "nonword"},
            CONFUSED: {"start": 18, "end": 22, "to": "than", "kind": "context"},
            DOUBLED: {"start": 8, "end": 11, "to": "", "kind": "context"},
            SHORT + "\n": {"start": 17, "end": 17, "to": "to ", "kind": "context"},
        }
        source = {"source": f"{REPO}@{commit[:10]}", "format": "md"}
        rows = [source | {"text": text, "edits": [it]} for text, it in expected.items()]
        self.assertEqual(self.read_rows("sets/commits.jsonl"), rows)

    def test_other_changes_are_not_corrections(self) -> None:
        self.history(
            ("We like the colour of the new page.", "We like the color of the new page."),
            ("This opens quickly in every browser.", "This opens slowly in every browser."),
            ("Run `recieve` to get all the data.", "Run `receive` to get all the data."),
            (f"```\n{MISSPELLED}\n```", f"```\n{MISSPELLED.replace('ie', 'ei')}\n```"),
            (CONFUSED, CONFUSED.replace("then", "than")),
        )
        self.commit(REPO, "Add a page", {"other.md": DOUBLED})
        commit = self.commit(REPO, "Tidy up", {"other.md": DOUBLED.replace("the the", "the")})
        self.commit(REPO, "Add a page after the pin", {"later.md": MISSPELLED})
        self.commit(REPO, "Fix a typo", {"later.md": MISSPELLED.replace("ie", "ei")})
        self.corrected(commit)
        self.script("make_sets.py", "sets commits")
        texts = [row["text"] for row in self.read_rows("sets/commits.jsonl")]
        self.assertEqual(texts, [CONFUSED + "\n"])

    def test_corrections_leave_out_translations(self) -> None:
        pairs = [(text, text.replace("recieve", "receive")) for text in (MISSPELLED, FOREIGN)]
        self.corrected(self.history(*pairs))
        done = self.script("make_sets.py", "sets commits corrections")
        self.assertEqual(
            [it["text"] for it in self.read_rows("sets/corrections.jsonl")], [MISSPELLED]
        )
        self.assertIn(
            f"commits: {REPO} gave 2 rows, where the published figures have 1", done.stderr
        )

    def test_a_clone_gains_its_history_when_a_set_needs_it_and_is_then_reused(self) -> None:
        self.corrected(self.history((CONFUSED, CONFUSED.replace("then", "than"))))
        self.script("make_sets.py", "sets clean")
        self.assertTrue((self.root / "clones/acme+docs/shallow").exists())
        self.script("make_sets.py", "sets commits")
        shutil.rmtree(self.root / "remote")
        self.script("make_sets.py", "again commits clean")
        self.assertEqual(self.read_rows("again/commits.jsonl")[0]["text"], CONFUSED + "\n")
        page = {"format": "md", "text": "It is much faster than the old one.\n"}
        self.assertEqual(
            self.read_rows("again/clean.jsonl"), [page | {"source": f"{REPO}:guide.md"}]
        )

    def test_repos_has_the_pinned_documents_and_comments_with_their_labels(self) -> None:
        files = {"docs/a.md": "One.\r\n", "main.rs": COMMENT, "notes.txt": "Not taken."}
        pin = {"repo": REPO, "commit": self.commit(REPO, "Start", files), "rows": 2, "words": 10}
        self.commit(REPO, "Go on", {"docs/a.md": "Two."})
        self.pin(repos=[pin | {"files": r".*\.(md|rs)"}])
        label = edit(COMMENT, "recieve", "receive", label="error")
        places = [{"source": repo, "path": "main.rs"} for repo in (REPO, "acme/other")]
        self.write_rows("pins/labels.jsonl", *(place | label for place in places))
        self.script("make_sets.py", "sets repos")
        source = {"source": REPO, "source_words": 10}
        expected = [
            source | {"path": "docs/a.md", "text": "One.\r\n", "labels": []},
            source | {"path": "main.rs", "text": COMMENT, "labels": [label]},
        ]
        self.assertEqual(self.read_rows("sets/repos.jsonl"), expected)

        self.pin(repos=[pin | {"files": r".*\.md"}])
        self.assertIn("main.rs has labels", self.script("make_sets.py", "sets repos", 2).stderr)

    def test_a_project_that_the_model_learned_from_is_not_even_fetched(self) -> None:
        pin = {"repo": REPO, "commit": self.commit(REPO, "Start", {"a.md": "One."}), "rows": 1}
        self.pin(clean=[pin | {"files": ".*"}, pin | {"repo": "rust-lang/book"}])
        self.script("make_sets.py", "sets clean --left-out")
        self.assertEqual(
            [it["source"] for it in self.read_rows("sets/clean.jsonl")], [f"{REPO}:a.md"]
        )

    def test_ready_sets_are_copied_without_the_learned_projects(self) -> None:
        sources = ["rust-lang/rfcs@1", "rust-lang/rfcs-more@2", "heroku/12factor:a.md"]
        rows = [{"source": source, "format": "md", "text": "One\u2028two."} for source in sources]
        self.write_rows("data/clean.jsonl", *rows)
        self.script("make_sets.py", "sets clean --data data --left-out")
        self.assertEqual(self.read_rows("sets/clean.jsonl"), [rows[1]])
        self.script("make_sets.py", "data clean --data data --left-out", status=2)
        self.assertEqual(self.read_rows("data/clean.jsonl"), rows)

    def test_a_set_that_cannot_be_made_is_an_error_and_the_others_are_written(self) -> None:
        self.commit(REPO, "Start", {"a.md": "One."})
        self.corrected("1" * 40)
        (self.root / "words/british-english-large").unlink()
        done = self.script("make_sets.py", "sets commits clean spell idiom", status=2)
        self.assertRegex(done.stderr, "commits was not written: .* install Debian's wbritish-large")
        self.assertIn(f"clean was not written: {REPO}: git fetch failed", done.stderr)
        self.assertIn("spell was not written", done.stderr)
        self.assertEqual(done.stdout, "idiom: 25 rows, written for gramd and not derived\n")
        self.assertEqual([path.name for path in (self.root / "sets").iterdir()], ["idiom.jsonl"])


class Corpora(Workspace):
    def derive(self, name: str, files: dict[str, str], status: int = 0) -> str:
        commit = self.commit("acme/corpus", "Publish", files)
        self.pin(**{name: [{"repo": "acme/corpus", "commit": commit, "rows": 1}]})
        return self.script("make_sets.py", f"sets {name}", status).stderr

    def test_learner(self) -> None:
        files = {f"dev/dev.ref{number}": f"Fix {number} .\n" for number in range(4)}
        self.derive("learner", files | {"dev/dev.src": "Fixes . \n"})
        row = {"tokens": "Fixes .", "references": [f"Fix {number} ." for number in range(4)]}
        self.assertEqual(self.read_rows("sets/learner.jsonl"), [row])

    def test_search(self) -> None:
        sentence = "We are waiting for a reply.\n"
        self.derive("search", {f"data/raw/CWEB-{part}.dev.ann1": sentence for part in "SG"})
        row = {"input": "are waiting ? a reply", "expected": "are waiting for a reply"}
        self.assertEqual(self.read_rows("sets/search.jsonl"), [row])

    def test_choose_and_reorder(self) -> None:
        sentence = "The new one is faster than the old one.\n"
        self.derive("choose", {f"data/raw/CWEB-{part}.dev.ann1": sentence for part in "SG"})
        row = {"input": "The new one is faster [than then] the old one.", "expected": "than"}
        self.assertEqual(self.read_rows("sets/choose.jsonl"), [row])

        self.derive("reorder", {"data/raw/CWEB-G.dev.ann1": "Too short.\n"})
        [row] = self.read_rows("sets/reorder.jsonl")
        self.assertEqual(row["expected"], "the new one is faster than the old one")
        self.assertNotEqual(row["input"], row["expected"])
        self.assertCountEqual(row["input"].split(), row["expected"].split())

    def test_spell(self) -> None:
        lines = ["heading", "2 0 Teh M The", "3 0 recieve M receive", "4 0 alot M2 many"]
        self.derive("spell", {"Annotations.tsv": "\n".join(lines).replace(" ", "\t")})
        self.assertEqual(self.read_rows("sets/spell.jsonl"), [{"input": "teh", "expected": "the"}])

    def test_lang_needs_every_language(self) -> None:
        path = "language-testdata/sentences/{}.txt"
        self.assertIn("bg.txt", self.derive("lang", {path.format("ar"): "One."}, status=2))

        codes = (
            "ar bg bn ca cs da de el en es fa fi fr he hi hu id it ja ko nb nl pl pt ro ru sk sv "
            "th tl tr uk vi zh"
        )
        self.derive("lang", {path.format(it): "a@b\nOne  two.\nThree.\n" for it in codes.split()})
        rows = [{"input": "One two.", "expected": code} for code in codes.split()]
        self.assertEqual(self.read_rows("sets/lang.jsonl"), rows)
