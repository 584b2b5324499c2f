"""The real download from Hugging Face, and the phrase tools with the real language model."""

import json
import os
import sys
import unittest
from pathlib import Path
from typing import Any

from sandbox import Case

ROOT = Path(__file__).resolve().parents[2]
# The accuracy sets are not part of the project.
SETS = ROOT.parent / "shared" / "bench"


class RealModel(Case):
    @classmethod
    def setUpClass(cls) -> None:
        super().setUpClass()
        cls.box.env["NO_PROXY"] = os.environ.get("NO_PROXY", "")
        # With no copy to take, the files must come from the hub.
        cls.box.env["HF_HUB_CACHE"] = str(cls.box.root / "none")
        cls.box.run("gramd", "model", "status", ok=(1,))
        cls.box.run("gramd", "model", "download", patience=1800)

    def answer(self, *command: str) -> Any:
        return json.loads(self.box.run("gramd", *command, "--format", "json"))

    def assert_best(self, command: str, typed: str, expected: str) -> None:
        with self.subTest(typed):
            self.assertEqual(self.answer(command, typed)["results"][0]["text"], expected)

    def test_it_is_intact_and_is_not_fetched_twice(self) -> None:
        self.assertEqual(self.answer("model", "status")["state"], "downloaded")
        self.box.run("env", "HF_HUB_OFFLINE=1", "gramd", "model", "download")

    def test_scores_are_close_to_those_of_the_unrounded_weights(self) -> None:
        # By PyTorch in 32-bit floats, after the text that gramd puts before a sentence.
        exact = [-1.050, -3.777, -3.180, -0.415, -0.281, -2.285, -0.709]
        words = self.answer("score", "--words", "The cat sat on the mat.")["results"][0]["words"]
        for word, expected in zip(words, exact, strict=True):
            self.assertAlmostEqual(word["log10_probability"], expected, delta=0.2)

    def test_everyday_questions(self) -> None:
        self.assert_best("search", "good ? math", "good at math")
        self.assert_best("search", "sorry for the ? reply", "sorry for the late reply")
        self.assert_best("idiom", "kill two birds with one rock", "kill two birds with one stone")
        self.assert_best("choose", "The horse shook its [main mane].", "mane")
        order = "my sister bought a new red car yesterday"
        self.assert_best("reorder", " ".join(sorted(order.split())), order)

    def test_idiom_says_when_nothing_fits(self) -> None:
        answer = self.answer("idiom", "banana seldom of quartz")
        self.assertIn("Nothing fits", answer["note"])
        self.assertLess(answer["results"][0]["share"], 0.2)
        self.assertNotIn("note", self.answer("idiom", "consist from three parts"))

    @unittest.skipUnless(SETS.is_dir() or os.environ.get("CI"), f"{SETS} is missing")
    def test_accuracy_holds_on_a_part_of_each_set(self) -> None:
        """The floors lie just under what these parts give."""
        for name, stride, floors in [
            ("search", 1, ["top1>=74", "top5>=94"]),
            ("idiom", 1, ["top1>=88"]),
            ("choose", 4, ["top1>=98"]),
            ("reorder", 4, ["top1>=62", "top10>=89"]),
        ]:
            with self.subTest(name):
                rows = (SETS / "data" / f"{name}.jsonl").read_text(encoding="utf-8").splitlines()
                self.box.write(f"{name}.jsonl", "".join(f"{row}\n" for row in rows[::stride]))
                needs = [f"{name}.{floor}" for floor in floors]
                scorer: list[str | Path] = [
                    sys.executable,
                    SETS / "score.py",
                    name,
                    "--data",
                    self.box.project,
                ]
                print(self.box.run(*scorer, "--need", *needs, patience=1800), end="")
