"""Builds KenLM's commands from its source on PyPI, and prints the folder that holds them.

Needs g++, libboost-program-options-dev and libboost-thread-dev.
"""

import hashlib
import os
import subprocess
import tarfile
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from common import CACHE, BenchError, install

VERSION = "0.3.0"
SHA256 = "c4628bb9fb63c8a6f9240035b8b037385cfc404cb72e933cf48878291edac1e8"
COMMANDS = {
    "lmplz": "lm/builder/lmplz_main.cc",
    "build_binary": "lm/build_binary_main.cc",
    "kenlm_benchmark": "lm/kenlm_benchmark_main.cc",
    "query": "lm/query_main.cc",
}
LIBRARY = ["util", "util/double-conversion", "util/stream", "lm", "lm/common", "lm/builder"]
# KenLM's own release flags, with its state no larger than five words need.
FLAGS = ["-O3", "-DNDEBUG", "-DKENLM_MAX_ORDER=5", "-std=c++11", "-w", "-I."]
LINKED = ["-lboost_program_options", "-lboost_thread", "-pthread"]


def kenlm_tools() -> Path:
    """The folder named by KENLM_BIN, or one in the cache that is built on first use."""
    folder = Path(os.environ.get("KENLM_BIN", CACHE / "kenlm")).resolve()
    if not all((folder / name).exists() for name in COMMANDS):
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory() as scratch:
            build(fetch(Path(scratch)), folder)
    return folder


def fetch(scratch: Path) -> Path:
    pip = install("setuptools", "wheel") / "pip"
    source_only = ["--no-deps", "--no-binary", "kenlm", "--no-build-isolation"]
    subprocess.run(
        [pip, "download", "--quiet", *source_only, f"kenlm=={VERSION}"], cwd=scratch, check=True
    )
    archive = scratch / f"kenlm-{VERSION}.tar.gz"
    if hashlib.sha256(archive.read_bytes()).hexdigest() != SHA256:
        raise BenchError(f"{archive.name} does not match its checksum")
    with tarfile.open(archive) as tar:
        tar.extractall(scratch)
    return scratch / f"kenlm-{VERSION}"


def build(source: Path, folder: Path) -> None:
    def compiler(*arguments: str | Path) -> None:
        if subprocess.run(["g++", *FLAGS, *arguments], cwd=source).returncode != 0:
            raise BenchError(f"KenLM did not compile. {__doc__.splitlines()[-1]}")

    def compile_one(path: Path) -> Path:
        compiler("-c", path, "-o", path.with_suffix(".o"))
        return path.with_suffix(".o")

    files = [path for part in LIBRARY for path in (source / part).glob("*.cc")]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        library = (path for path in files if not path.stem.endswith(("_main", "_test")))
        objects = list(pool.map(compile_one, library))
    for name, main in COMMANDS.items():
        compiler(main, *objects, *LINKED, "-o", folder / name)


if __name__ == "__main__":
    print(kenlm_tools())
