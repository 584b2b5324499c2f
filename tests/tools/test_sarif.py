"""SARIF output against the 2.1.0 schema."""

import json
import os
from pathlib import Path
from typing import Any

import jsonschema
from sandbox import Case


class Sarif(Case):
    def valid_run(self, *paths: str | Path, status: int) -> Any:
        log = json.loads(self.box.run("gramd", "check", "--format", "sarif", *paths, ok=(status,)))
        schema = json.loads(Path(os.environ["SARIF_SCHEMA"]).read_text())
        formats = jsonschema.FormatChecker(["uri", "uri-reference"])
        jsonschema.validate(log, schema, format_checker=formats)
        return log["runs"][0]

    def test_findings_of_every_shape(self) -> None:
        self.box.write("gramd.toml", "phrases = [{ pattern = 'utilize', message = '{0} [a](1)' }]")
        odd = self.box.write(
            "a: 100% café #1?.md", "You will recieve the\nthe note. We utilize it."
        )
        results = self.valid_run(odd, odd.name, status=1)["results"]
        self.assertEqual(len(results), 6)
        self.assertEqual(results[2]["message"]["text"], r"{{0}} \[a\](1)")

    def test_a_clean_run(self) -> None:
        clean = self.box.write("clean.md", "The server starts when it is needed.")
        self.assertEqual(self.valid_run(clean, status=0)["results"], [])

    def test_a_failed_run(self) -> None:
        invocation = self.valid_run("missing.md", status=2)["invocations"][0]
        self.assertFalse(invocation["executionSuccessful"])
