"""Runs the Spark job on a local cluster of two workers, and compares it with one machine.

Needs Java 17 or later, and pyspark in the Python that runs this.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pyspark

ROOT = Path(__file__).resolve().parent.parent
WORKERS = 2


def count_on_cluster(job_arguments: list[str | Path], scratch: Path) -> set[str]:
    """Runs the job, and returns the executors that tokenized some of the input."""
    events = scratch / "events"
    events.mkdir()
    settings = {
        "spark.cores.max": WORKERS,
        "spark.scheduler.minRegisteredResourcesRatio": 1,
        "spark.scheduler.maxRegisteredResourcesWaitingTime": "600s",
        "spark.sql.shuffle.partitions": 4,
        "spark.sql.adaptive.enabled": "false",
        "spark.ui.enabled": "false",
        "spark.log.level": "ERROR",
        "spark.local.dir": scratch,
        "spark.eventLog.enabled": "true",
        "spark.eventLog.dir": events,
        "spark.eventLog.compress": "false",
        "spark.eventLog.rolling.enabled": "false",
    }
    home = Path(pyspark.__file__).parent
    submit: list[str | Path] = [home / "bin" / "spark-submit"]
    submit += ["--master", f"local-cluster[{WORKERS},1,1024]"]
    submit += [f"--conf={name}={value}" for name, value in settings.items()]
    environment = os.environ | {
        "SPARK_HOME": str(home),
        "SPARK_LOCAL_IP": "127.0.0.1",
        "SPARK_SCALA_VERSION": "2.13",
        "PYSPARK_PYTHON": sys.executable,
    }
    job = ROOT / "spark" / "count_ngrams.py"
    subprocess.run([*submit, job, *job_arguments], cwd=scratch, env=environment, check=True)

    (log,) = events.glob("app-*")
    return {
        event["Task Info"]["Executor ID"]
        for event in map(json.loads, log.read_text().splitlines())
        if event["Event"] == "SparkListenerTaskEnd" and event["Stage ID"] == 0
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--gramd", default="gramd", help="the command to test")
    parser.add_argument("--min-count", default="1", help="the least count of a phrase")
    parser.add_argument("paths", nargs="*", default=[ROOT], help="text (default: this checkout)")
    args = parser.parse_args()
    gramd = os.path.abspath(args.gramd) if os.sep in args.gramd else args.gramd
    paths = [os.path.abspath(path) for path in args.paths]

    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        os.environ["GRAMD_HOME"] = str(scratch / "home")
        shards, one, many = scratch / "shards", scratch / "one.index", scratch / "many.index"
        flags = ["--gramd", gramd, "--min-count", args.min_count, "-o", str(shards)]
        executors = count_on_cluster([*flags, *paths], scratch)
        if len(executors) != WORKERS:
            sys.exit(f"FAILED: {len(executors)} of {WORKERS} workers tokenized")

        build = [gramd, "index", "build"]
        subprocess.run([*build, "--counts", shards, "-o", many], check=True)
        least = f"1,{args.min_count}"
        subprocess.run([*build, "--text", *paths, "--min-count", least, "-o", one], check=True)
        # An index holds every count exactly, and equal counts give equal bytes.
        if one.read_bytes() != many.read_bytes():
            sys.exit("FAILED: the cluster's counts differ from one machine's")
        parts = len(list(shards.glob("part-*")))
        print(f"ok: {WORKERS} workers wrote {parts} shards, which give the same index as the text")


if __name__ == "__main__":
    main()
