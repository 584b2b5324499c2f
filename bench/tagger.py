"""The tagger's tokens a second beside ONNX Runtime's, with the same int8 weights, on one thread.

Both tag the windows of the tagger's test through all its layers. A token is one position: a word,
a mark, or the start of a window. gramd's side is built with cargo, so --gramd has no effect on it.
"""

import json
import statistics

from common import ROOT, Bench, BenchError, Command, Row, install, main

PACKAGES = ("onnx==1.24.0", "onnxruntime==1.32.0")
WEIGHTS = ROOT / "model" / "packed" / "tagger.bin"
WINDOWS = ROOT / "daemon" / "engine" / "tests" / "tagger.jsonl"


def gramd_speed(bench: Bench) -> float:
    # Its matrix products use Rayon's threads. Cargo runs in the project, whose settings it needs.
    in_project: Command = ["env", "RAYON_NUM_THREADS=1", "sh", "-c", 'cd "$0" && exec "$@"', ROOT]
    cargo = ["cargo", "run", "--quiet", "--release", "--locked", "-p", "gramd-engine"]
    output = bench.run([*in_project, *cargo, "--example", "tagger_speed", "--", WINDOWS])
    try:
        return float(output)
    except ValueError as error:
        raise BenchError(f"tagger_speed printed {output!r}, which is not a number") from error


def measure(bench: Bench) -> list[Row]:
    onnx: Command = [install(*PACKAGES) / "python", ROOT / "bench" / "tagger_onnx.py"]
    ours, theirs = [], []
    for _ in range(1 if bench.quick else 5):
        ours.append(gramd_speed(bench))
        theirs.append(json.loads(bench.run([*onnx, WEIGHTS, WINDOWS]))["tokens_a_second"])
    peer = ("ONNX Runtime", statistics.median(theirs))
    return [Row("tagger: one thread, int8", statistics.median(ours), "tokens/s", peer)]


if __name__ == "__main__":
    main(measure)
