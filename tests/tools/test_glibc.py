"""release/glibc.py, which keeps a release from needing a newer C library than it promises."""

import subprocess
import tempfile
import unittest
from pathlib import Path

from sandbox import DOCS

OLD = 'int puts(const char *); int f(void) { return puts(""); }'
# This function came with glibc 2.30.
NEW = "int gettid(void); int f(void) { return gettid(); }"


class Glibc(unittest.TestCase):
    def check(self, *sources: str) -> subprocess.CompletedProcess[str]:
        """Asks about the first library, with the others embedded in it."""
        file = Path(self.enterContext(tempfile.TemporaryDirectory())) / "library"
        content = b""
        for source in sources:
            command = ["cc", "-shared", "-fPIC", "-xc", "-", "-o", str(file)]
            subprocess.run(command, input=source, text=True, check=True)
            content += file.read_bytes() + b"odd"
        file.write_bytes(content)
        command = [str(DOCS.parent / "release/glibc.py"), "--at-most", "2.28", str(file)]
        return subprocess.run(command, capture_output=True, text=True)

    def test_old_symbols_pass(self) -> None:
        done = self.check(OLD, OLD)
        self.assertEqual((done.returncode, done.stdout), (0, "2.17\n"))

    def test_a_new_symbol_is_named_wherever_it_is(self) -> None:
        for sources in [(NEW, OLD), (OLD, OLD, NEW)]:
            done = self.check(*sources)
            self.assertEqual(done.returncode, 1)
            self.assertIn("gettid@GLIBC_2.30", done.stderr)

    def test_a_symbol_that_the_linker_did_not_find(self) -> None:
        done = self.check(OLD, OLD + "int later(void); int g(void) { return later(); }")
        self.assertEqual(done.returncode, 1)
        self.assertIn("no library had: later", done.stderr)
