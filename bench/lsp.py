"""The time from a keystroke in a 10,000-word document to its diagnostics, through `gramd lsp`.

New sentences are typed a character at a time into paragraphs all over the document, so that each
keystroke makes a paragraph that the daemon has not seen. The clock runs from writing the change to
having read the diagnostics of that version.
"""

import json
import random
import subprocess
import time
from typing import IO, Any

from common import Bench, BenchError, Row, main, percentile

WORDS = 10_000
TYPED = "You will recieve teh answer faster then before. "


class Session:
    """One document, open in a language server."""

    def __init__(self, server: "subprocess.Popen[bytes]", uri: str) -> None:
        assert server.stdin and server.stdout
        self.input: IO[bytes] = server.stdin
        self.output: IO[bytes] = server.stdout
        self.uri = uri
        self.version = 0

    def send(self, method: str, params: object, **more: int) -> None:
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params} | more).encode()
        self.input.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self.input.flush()

    def receive(self) -> Any:
        header = self.output.readline()
        if not header:
            raise BenchError("the language server stopped")
        self.output.readline()
        return json.loads(self.output.read(int(header.split(b":")[1])))

    def diagnostics(self) -> list[Any]:
        """Waits for those of the latest version."""
        while (params := self.receive().get("params", {})).get("version") != self.version:
            pass
        found: list[Any] = params["diagnostics"]
        for diagnostic in found:
            if diagnostic["code"] == "incomplete":
                raise BenchError(diagnostic["message"])
        return found

    def open(self, text: str) -> list[Any]:
        self.send("initialize", {"capabilities": {}}, id=1)
        self.send("initialized", {})
        document = {"uri": self.uri, "languageId": "markdown", "version": 0, "text": text}
        self.send("textDocument/didOpen", {"textDocument": document})
        return self.diagnostics()

    def insert(self, line: int, column: int, text: str) -> list[Any]:
        self.version += 1
        place = {"line": line, "character": column}
        change = {"range": {"start": place, "end": place}, "text": text}
        document = {"uri": self.uri, "version": self.version}
        self.send("textDocument/didChange", {"textDocument": document, "contentChanges": [change]})
        return self.diagnostics()


def measure(bench: Bench) -> list[Row]:
    text = bench.page(WORDS)
    lines = text.split("\n")
    starts = [number for number in range(1, len(lines) - 1) if not lines[number - 1]]
    chosen = random.Random(1).sample(starts, 4 if bench.quick else 40)
    bench.daemon()
    times: list[float] = []
    with subprocess.Popen(
        [bench.gramd, "lsp"], env=bench.env, stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as server:
        session = Session(server, (bench.scratch / "long.md").as_uri())
        most = at_first = len(session.open(text))
        for line in chosen:
            for column, character in enumerate(TYPED):
                start = time.perf_counter()
                found = session.insert(line, column, character)
                times.append((time.perf_counter() - start) * 1000)
                most = max(most, len(found))
    if most <= at_first:
        raise BenchError("the typed mistakes were not found")
    work = f"an edit in {WORDS:,} words, to its diagnostics"
    return [
        Row(f"{work}, median", percentile(times, 50), "ms"),
        Row(f"{work}, 99th percentile", percentile(times, 99), "ms", target=("<=", 15)),
    ]


if __name__ == "__main__":
    main(measure)
