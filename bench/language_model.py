"""Compares the index with KenLM on the same tokens: perplexity, building, scoring and size.

Needs --corpus: files or folders of text with at least 31M tokens, no sentence spanning two lines.
"""

import json
import re
import subprocess
from pathlib import Path

from common import Bench, BenchError, Command, Row, main
from indexing import example, usage
from kenlm_tools import kenlm_tools

# The options of build_binary for each of KenLM's structures.
STRUCTURES = {
    "trie": ["trie"],
    "compressed trie": ["-q", "8", "-b", "8", "-a", "22", "trie"],
    "probing table": ["probing"],
}


def split_corpus(bench: Bench, sizes: dict[str, int]) -> None:
    """Writes training files of these many tokens, and test.txt with what was held out of all."""
    if bench.corpus is None:
        raise BenchError("this benchmark needs --corpus")
    tokenize: Command = [bench.gramd, "index", "tokenize", "--input-format", "lines", bench.corpus]
    files = {(bench.scratch / name).open("wb"): size for name, size in sizes.items()}
    written = 0
    with (
        subprocess.Popen(tokenize, cwd=bench.scratch, env=bench.env, stdout=subprocess.PIPE) as run,
        (bench.scratch / "test.txt").open("wb") as test,
    ):
        for number, line in enumerate(run.stdout or ()):
            # Whole passages are held out, since neighbouring sentences share their phrases.
            if number // 50 % 40 == 0:
                test.write(line)
                continue
            for file, size in files.items():
                if written < size:
                    file.write(line)
            written += line.count(b" ") + 1
            if written >= max(sizes.values()):
                break
    for file in files:
        file.close()
    if written < max(sizes.values()):
        raise BenchError(f"the corpus gave {written:,} tokens of {max(sizes.values()):,}")


def lmplz(tools: Path, text: str, *flags: str) -> Command:
    files = ["--text", text, "--arpa", "model.arpa"]
    return [tools / "lmplz", "-o", "5", "-S", "2G", "-T", ".", *files, *flags]


def build(bench: Bench, text: str, *flags: str) -> Command:
    return [bench.gramd, "index", "build", "--text", text, "-o", "model.index", *flags]


def figure(output: str, label: str) -> float:
    found = re.search(re.escape(label) + r"\s*([-+.e\d]+)", output)
    if found is None:
        raise BenchError(f"KenLM printed no {label!r}")
    return float(found[1])


def perplexity(bench: Bench, tools: Path, work: str, model: str, bound: bool) -> list[Row]:
    query = bench.run(["sh", "-c", '"$0" -v summary "$1" <test.txt', tools / "query", model])
    theirs = figure(query, "Perplexity including OOVs:")
    score = ["score", "--index", "model.index", "--input-format", "tokens", "--file", "test.txt"]
    answer = json.loads(bench.run([bench.gramd, *score, "--format", "json"]))
    ours = answer["results"][0]["perplexity"]
    difference = abs(ours / theirs - 1) * 100
    return [
        Row(f"perplexity, {work}", ours, "", ("KenLM", theirs)),
        Row("  its difference", difference, "%", target=("<=", 1) if bound else None),
    ]


def scoring(bench: Bench, tools: Path, grams: int) -> list[Row]:
    def ours() -> float:
        tokens, _, seconds = bench.run([program, "model.index", "test.txt"]).split()
        return float(seconds) / int(tokens) * 1e6

    def theirs() -> float:
        script = '"$0" -v -m model.bin <test.txt >ids && "$0" -q -t 1 -m model.bin <ids'
        output = bench.run(["sh", "-c", script, tools / "kenlm_benchmark"])
        return figure(output, "Seconds per query excluding load, CPU:") * 1e6

    program = example("score_speed")
    rows = []
    for name, options in STRUCTURES.items():
        bench.run([tools / "build_binary", "-S", "1G", *options, "model.arpa", "model.bin"])
        size = (bench.scratch / "model.bin").stat().st_size / grams
        trials = [(ours(), theirs()) for _ in range(1 if bench.quick else 5)]
        best, peer = (min(times) for times in zip(*trials, strict=True))
        peer_name = f"KenLM's {name} ({size:.0f} bytes an n-gram)"
        goal = None if name == "probing table" else 1.5
        rows.append(
            Row(
                "scoring a token, one thread",
                best,
                "µs",
                (peer_name, peer),
                (">=", goal) if goal else None,
                speedup=True,
            )
        )
    return rows


def measure(bench: Bench) -> list[Row]:
    tools = kenlm_tools()
    small, large = (200_000, 1_000_000) if bench.quick else (5_000_000, 30_000_000)
    split_corpus(bench, {"small.txt": small, "large.txt": large})

    bench.run(lmplz(tools, "small.txt"))
    bench.run(build(bench, "small.txt", "--input-format", "tokens"))
    rows = perplexity(bench, tools, f"{small / 1e6:g}M tokens unpruned", "model.arpa", bound=True)

    # Both drop singletons of three words or more. Only gramd also has to tokenize.
    peer = ("lmplz", usage(bench, lmplz(tools, "large.txt", "--prune", "0", "0", "1")).seconds)
    for work, reading in [("text", "lines"), ("tokens", "tokens")]:
        flags = ["--min-count", "1,1,2", "--input-format", reading]
        seconds = usage(bench, build(bench, "large.txt", *flags)).seconds
        rows.append(
            Row(f"building from {large / 1e6:g}M, as {work}", seconds, "s", peer, ("<=", 1))
        )

    info = json.loads(bench.run([bench.gramd, "index", "info", "model.index", "--format", "json"]))
    work = f"index of {info['ngrams'] / 1e6:.1f}M n-grams, with search"
    rows.append(Row(work, info["bytes"] / info["ngrams"], "bytes an n-gram", target=("<=", 16)))
    rows += scoring(bench, tools, info["ngrams"])
    return rows + perplexity(bench, tools, f"{large / 1e6:g}M pruned", "model.bin", bound=False)


if __name__ == "__main__":
    main(measure)
