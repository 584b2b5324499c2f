"""The phrase tools' times and memory with the language model and without, and llama.cpp's speed.

--corpus is a folder with search.jsonl, idiom.jsonl and reorder.jsonl, whose rows have an "input".
--model is the model's folder, which `gramd model status` names. The clock runs around the whole
command, with a warm daemon. If `llama-bench` is on the path, it reads the same weights in Q8_0 on
as many threads.
"""

import json
import os
import re
import shutil
import statistics
from pathlib import Path

from common import Bench, BenchError, Row, arguments, install, report

# For each command: how many inputs are timed, and the target for the median in milliseconds.
COMMANDS = {"search": (61, 100), "idiom": (25, 200), "reorder": (21, 1000)}
BATCHES = (32, 128)


def median_ms(bench: Bench, command: str, inputs: list[str]) -> float:
    # The first query loads what the others need.
    times = [bench.seconds([bench.gramd, command, "--", text]) for text in [inputs[0], *inputs]]
    return 1000 * statistics.median(times[1:])


def medians(bench: Bench) -> dict[str, float]:
    if bench.corpus is None:
        raise BenchError("this benchmark needs --corpus")
    found = {}
    for command, (count, _) in COMMANDS.items():
        lines = (bench.corpus / f"{command}.jsonl").read_text(encoding="utf-8").splitlines()
        inputs = [json.loads(line)["input"] for line in lines[: 3 if bench.quick else count]]
        found[command] = median_ms(bench, command, inputs)
    return found


def private_mb(bench: Bench) -> float:
    status = Path(f"/proc/{bench.daemon()[0]}/status").read_text()
    return int(re.findall(r"RssAnon:\s*(\d+)", status)[0]) / 1000


def llama_cpp(bench: Bench, model: Path) -> dict[int, float]:
    """Tokens a second, by the size of the batch."""
    if not (tool := shutil.which("llama-bench")):
        return {}
    python, converted = install("gguf==0.17.1") / "python", bench.scratch / "model.gguf"
    bench.run([python, Path(__file__).with_name("to_gguf.py"), model, converted])
    flags = ["-t", str(os.cpu_count()), "-p", ",".join(map(str, BATCHES)), "-n", "0", "-o", "json"]
    rows = json.loads(bench.run([tool, "-m", converted, *flags]))
    return {row["n_prompt"]: statistics.median(row["samples_ts"]) for row in rows}


def measure(bench: Bench, model: Path) -> list[Row]:
    without = medians(bench)
    memory_without = private_mb(bench)
    bench.use_language_model(model)
    rows = [Row("the first query", bench.seconds([bench.gramd, "score", "Hello"]), "s")]
    for command, took in medians(bench).items():
        target = COMMANDS[command][1]
        rows.append(Row(f"{command}, median", took, "ms", target=("<=", target)))
        rows.append(Row(f"{command} without the model, median", without[command], "ms"))
    rows.append(Row("private memory", private_mb(bench), "MB", ("no model", memory_without)))
    peer = llama_cpp(bench, model)
    for batch in BATCHES:
        # The two pieces before a sentence are read too, and its last is not.
        took = median_ms(bench, "score", [" ".join(["the"] * (batch - 1))] * 5)
        beside = ("llama.cpp", peer[batch]) if peer else None
        rows.append(Row(f"{batch} tokens at a time", 1000 * batch / took, "tokens/s", beside))
    return rows


if __name__ == "__main__":
    parser = arguments(__doc__)
    parser.add_argument("--model", type=Path, required=True, help="the language model's folder")
    args = parser.parse_args()
    report(args, lambda bench: measure(bench, args.model.resolve()))
