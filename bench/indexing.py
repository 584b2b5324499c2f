"""What the two index benchmarks share: their helper programs, and a measured command."""

import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from common import ROOT, Bench, BenchError, Command


@dataclass(frozen=True)
class Usage:
    seconds: float
    cpu_seconds: float
    peak_mib: float


def usage(bench: Bench, command: Command) -> Usage:
    """Runs a command, and returns what it took."""
    with tempfile.TemporaryFile() as log:
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=bench.scratch, env=bench.env, stderr=log)
        _, status, used = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            log.seek(0)
            raise BenchError(f"{command[0]} failed: {log.read()[-2000:].decode(errors='replace')}")
    return Usage(seconds, used.ru_utime + used.ru_stime, used.ru_maxrss / 1024)


def example(name: str) -> Path:
    """A program of daemon/index/examples: from the folder INDEX_EXAMPLES, or a release build."""
    if folder := os.environ.get("INDEX_EXAMPLES"):
        return Path(folder).resolve() / name
    build = ["cargo", "build", "--quiet", "--release", "--locked", "-p", "gramd-index"]
    target = ROOT / "target"
    subprocess.run([*build, "--example", name, "--target-dir", str(target)], cwd=ROOT, check=True)
    return target / "release" / "examples" / name
