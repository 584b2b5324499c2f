"""Replaying commits through the hooks."""

import json
import os
import sys

from workspace import BENCH, Workspace


class Replay(Workspace):
    def test_it_lists_what_blocks_and_tallies_the_labels(self) -> None:
        self.commit("a", "Start", {"a.md": "You will recieve a message.\n"})
        self.commit("a", "Say when", {"a.md": "You will recieve a message soon.\n"})
        text = self.commit("a", "Say more", {"a.md": "You will recieve a mesage soon.\n"})
        message = self.commit("a", "Open teh file", {"b.md": "Open the file.\n"})
        script = [sys.executable, str(BENCH / "replay.py")]
        done = self.command(*script, "remote/a", "--gramd", os.environ["GRAMD"])
        self.assertIn("2 of 3 commits were blocked", done.stderr)
        first, second = map(json.loads, done.stdout.splitlines())
        self.assertEqual([first["commit"], second["commit"]], [text, message])
        self.assertEqual(first["text"], "You will recieve a ⟦mesage⟧ soon.\n")
        self.assertEqual(first["removed"], "You will recieve a message soon.")

        self.write_rows("labelled", first | {"label": "new"}, second | {"label": "false"})
        self.assertIn(
            "2 commits were blocked, 1 by", self.command(*script, "--tally", "labelled").stdout
        )
