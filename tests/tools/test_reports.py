"""The reports for GitLab and in JUnit's XML, against their schemas."""

import json
import os
from typing import Any
from xml.etree import ElementTree

import jsonschema
import xmlschema
from sandbox import Case

ODD_NAME = 'a&b <"c"> \x01\uffff é.md'
TEXT = "You will recieve the\nthe note. We utilize it. The zorvikqux is in the shed."
SETTINGS = """
level = "picky"
block-from = 0.5
phrases = [{ pattern = "utilize", message = "No ]]> & <b>\\u001b\\n\\"" }]
"""


def record(**properties: Any) -> Any:
    return {"type": "object", "required": list(properties), "properties": properties}


# No package ships GitLab's own schema. This one requires all that it and GitLab's manual do.
FILLED = {"type": "string", "minLength": 1}
CODE_QUALITY = {
    "type": "array",
    "items": record(
        description=FILLED,
        check_name=FILLED,
        fingerprint=FILLED,
        severity={"enum": ["info", "minor", "major", "critical", "blocker"]},
        location=record(
            path=FILLED | {"not": {"pattern": r"^\.?/"}},
            lines=record(begin={"type": "integer", "minimum": 1}),
        ),
    ),
}


class Reports(Case):
    def setUp(self) -> None:
        self.box.write("gramd.toml", SETTINGS)
        self.box.write("clean.md", "The server starts when it is needed.")
        self.odd = str(self.box.write(ODD_NAME, TEXT))

    def issues(self, *paths: str, status: int) -> Any:
        printed = self.box.run("gramd", "check", "--format", "gitlab", *paths, ok=(status,))
        jsonschema.validate(json.loads(printed), CODE_QUALITY)
        return json.loads(printed)

    def suites(self, *paths: str, status: int) -> ElementTree.Element:
        printed = self.box.run("gramd", "check", "--format", "junit", *paths, ok=(status,))
        suites = ElementTree.fromstring(printed)
        xmlschema.XMLSchema(os.environ["JUNIT_SCHEMA"]).validate(suites)
        return suites

    def counts(self, suites: ElementTree.Element) -> list[list[int]]:
        names = ["tests", "failures", "errors", "skipped"]
        return [[int(suite.attrib[name]) for name in names] for suite in suites]

    def test_findings_of_every_shape(self) -> None:
        issues = self.issues(self.odd, status=1)
        self.assertEqual([it["severity"] for it in issues[2:]], ["major", "info"])
        self.assertEqual({it["location"]["path"] for it in issues}, {ODD_NAME})
        self.assertEqual(len({it["fingerprint"] for it in issues}), 4)

        suites = self.suites(self.odd, "clean.md", status=1)
        self.assertEqual(self.counts(suites), [[4, 3, 0, 1], [1, 0, 0, 0], [1, 0, 0, 0]])
        failure = suites.findall("*/testcase/failure")[2]
        self.assertEqual(failure.text, 'a&b <"c"> ␁\ufffd é.md:2:14: No ]]> & <b>␛␊"')

    def test_a_clean_run(self) -> None:
        self.assertEqual(self.issues("clean.md", status=0), [])
        self.assertEqual(self.counts(self.suites("clean.md", status=0)), [[1, 0, 0, 0]] * 2)

    def test_a_failed_run_does_not_look_clean(self) -> None:
        self.assertEqual(
            [it["severity"] for it in self.issues("missing.md", status=2)], ["blocker"]
        )
        self.assertEqual(self.counts(self.suites("missing.md", status=2)), [[1, 0, 1, 0]])
