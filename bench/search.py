"""How long the daemon takes to answer the wildcard queries in queries.txt, on the default model.

The clock runs from writing a request to the socket to having read its answer. Each query runs once
beforehand, so the index's pages are in memory.
"""

import json
import socket
import statistics
import sys
import time
from pathlib import Path

from common import Bench, BenchError, Row, main, percentile

QUERIES = Path(__file__).with_name("queries.txt").read_text().splitlines()


def measure(bench: Bench) -> list[Row]:
    _, address = bench.daemon()
    with socket.socket(socket.AF_UNIX) as connection:
        connection.connect(str(address))
        answers = connection.makefile("rb")

        def milliseconds(query: str) -> float:
            params = {"command": "search", "inputs": [query]}
            request = json.dumps({"jsonrpc": "2.0", "id": 1, "method": "query", "params": params})
            start = time.perf_counter()
            connection.sendall(f"{request}\n".encode())
            line = answers.readline()
            elapsed = time.perf_counter() - start
            reply = json.loads(line)
            if error := reply.get("error") or reply["result"]["answers"][0].get("error"):
                raise BenchError(f"{query}: {error['message']}")
            return 1000 * elapsed

        count = 4 if bench.quick else 21
        rounds = [[milliseconds(query) for query in QUERIES] for _ in range(count)][1:]
    typical = dict(zip(QUERIES, map(statistics.median, zip(*rounds, strict=True)), strict=True))
    for query in sorted(typical, key=lambda query: -typical[query])[:5]:
        print(f"slowest: {typical[query]:5.2f} ms  {query}", file=sys.stderr)
    times = [elapsed for times in rounds for elapsed in times]
    work = f"{len(QUERIES)} mixed searches"
    return [
        Row(f"{work}, median", percentile(times, 50), "ms"),
        Row(f"{work}, 99th percentile", percentile(times, 99), "ms", target=("<=", 5)),
        *(Row(f"the search `{query}`", typical[query], "ms") for query in ["? ? the ? ?", "*tion"]),
    ]


if __name__ == "__main__":
    main(measure)
