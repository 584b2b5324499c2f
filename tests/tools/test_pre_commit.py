"""The hooks of .pre-commit-hooks.yaml, under the real pre-commit and from a local clone."""

import json
import os
import shutil
import subprocess
from pathlib import Path

from sandbox import DOCS, Case

CHECKOUT = DOCS.parent
OLD = "You will recieve a message.\n"
NEW = "\nWe recieve the results every day.\n"

# Takes the place of a release build, which needs minutes.
INSTANT_CARGO = """#!/bin/sh
while [ "$1" != --root ]; do shift; done
mkdir -p "$2/bin" && ln -s "$GRAMD" "$2/bin/gramd"
"""


class PreCommit(Case):
    def start_project(self, *hooks: str) -> None:
        """A repository with an old mistake, and then the hooks."""
        shutil.rmtree(self.box.project)
        self.box.project.mkdir()
        self.box.run("git", "init")
        self.box.run("git", "config", "user.name", "Tester")
        self.box.run("git", "config", "user.email", "tester@example.org")
        revision = self.box.run("git", "-C", CHECKOUT, "rev-parse", "HEAD").strip()
        repository = {"repo": str(CHECKOUT), "rev": revision, "hooks": [{"id": id} for id in hooks]}
        self.box.write(".pre-commit-config.yaml", json.dumps({"repos": [repository]}))
        self.box.write("gramd.toml", "exclude = ['vendor-*']")
        self.box.write("a.md", OLD)
        self.commit("Add a page", status=0)
        self.box.run("pre-commit", "install", "-t", "pre-commit", "-t", "commit-msg")

    def commit(self, message: str, *flags: str, status: int) -> str:
        self.box.run("git", "add", "--all")
        done = subprocess.run(
            ["git", "commit", "--message", message, *flags],
            cwd=self.box.project,
            env=self.box.env,
            capture_output=True,
            text=True,
        )
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stderr

    def assert_stops_only_new_mistakes(self) -> None:
        self.box.write("a.md", OLD + NEW)
        said = self.commit("Add a line", status=1)
        self.assertIn("a.md:3:4", said)
        self.assertNotIn("a.md:1:10", said)

        self.box.write("a.md", OLD + NEW.replace("recieve", "receive"))
        for name in ["vendor-notes.md", "data.xyz", "LICENSE-X", "LICENSE.md"]:
            self.box.write(name, OLD)
        self.assertIn("COMMIT_EDITMSG:1:10", self.commit(OLD, status=1))
        self.commit("Add a line", status=0)

    def test_the_installed_gramd(self) -> None:
        self.start_project("gramd-system", "gramd-commit-msg-system")
        self.box.run("pre-commit", "validate-manifest", CHECKOUT / ".pre-commit-hooks.yaml")
        self.assert_stops_only_new_mistakes()

        self.box.write("-b.md", OLD)
        self.commit("Add a page", "--no-verify", status=0)
        everything = self.box.run("pre-commit", "run", "--all-files", ok=(1,))
        self.assertIn("a.md:1:10", everything)
        span = ["--from-ref", "HEAD~2", "--to-ref", "HEAD"]
        branch = self.box.run("pre-commit", "run", *span, ok=(1,))
        self.assertIn("-b.md:1:10", branch)
        self.assertNotIn("a.md:1:10", branch)

    def test_args_are_options_and_a_fix_waits_for_review(self) -> None:
        self.start_project("gramd-system")
        config = self.box.project / ".pre-commit-config.yaml"
        settings = json.loads(config.read_text())
        settings["repos"][0]["hooks"][0]["args"] = ["--level", "picky", "--fix"]
        config.write_text(json.dumps(settings))
        self.box.write("a.md", OLD + NEW)
        self.assertIn("files were modified by this hook", self.commit("Add a line", status=1))
        fixed = OLD + NEW.replace("recieve", "receive")
        self.assertEqual((self.box.project / "a.md").read_text(), fixed)
        self.commit("Add a line", status=0)

    def push(self, branch: str, status: int) -> str:
        done = subprocess.run(
            ["git", "push", "origin", branch],
            cwd=self.box.project,
            env=self.box.env,
            capture_output=True,
            text=True,
        )
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done.stdout

    def test_a_push_of_a_branch_that_is_not_checked_out(self) -> None:
        self.start_project("gramd-system")
        self.box.run("pre-commit", "install", "-t", "pre-push")
        self.box.run("git", "init", "--bare", self.box.root / "remote")
        self.box.run("git", "remote", "add", "origin", self.box.root / "remote")
        self.box.run("git", "branch", "--move", "main")
        for branch, name, text in [("edit", "a.md", OLD + NEW), ("add", "new.md", OLD)]:
            self.box.run("git", "checkout", "-b", branch)
            self.box.write(name, text)
            self.commit("Add a line", "--no-verify", status=0)
            self.box.run("git", "checkout", "main")

        # The remote is empty, so every line is new to it.
        self.assertIn("new.md:1:10", self.push("add", status=1))
        self.box.run("git", "push", "--no-verify", "origin", "main")
        for branch, place in [("edit", "a.md:3:4"), ("add", "new.md:1:10")]:
            said = self.push(branch, status=1)
            self.assertIn(place, said)
            self.assertIn("git push --no-verify", said)
            self.assertNotIn("a.md:1:10", said)
        self.box.write("a.md", OLD + NEW.replace("recieve", "receive"))
        self.commit("Add a line", status=0)
        self.push("main", status=0)

    def test_a_gramd_built_by_the_hook(self) -> None:
        if os.environ.get("GRAMD_TEST_BUILD"):
            for variable, folder in [("CARGO_HOME", ".cargo"), ("RUSTUP_HOME", ".rustup")]:
                self.box.env.setdefault(variable, str(Path.home() / folder))
        else:
            cargo = self.box.root / "cargo"
            cargo.write_text(INSTANT_CARGO)
            cargo.chmod(0o755)
            self.box.env["PATH"] = f"{self.box.root}{os.pathsep}{self.box.env['PATH']}"
        self.start_project("gramd", "gramd-commit-msg")
        self.assert_stops_only_new_mistakes()
