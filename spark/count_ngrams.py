"""Counts n-grams on Spark, and writes shards for `gramd index build --counts`.

Run it with spark-submit. The driver and every worker must have gramd, and must see the input under
the same path.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from functools import partial

from pyspark.sql import DataFrame, SparkSession

# How many files are named on one command line.
BATCH = 200


def output_lines(command: list[str]) -> Iterator[str]:
    """Streams a command's output. Its errors go to the log, and its failure fails the task."""
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as process:
        for line in process.stdout or ():
            yield line.rstrip(b"\n").decode()
    if process.returncode != 0:
        raise RuntimeError(f"gramd exited with status {process.returncode}; see its error above")


def sentences(tokenize: list[str], paths: list[str]) -> Iterator[tuple[str]]:
    for start in range(0, len(paths), BATCH):
        for sentence in output_lines([*tokenize, *paths[start : start + BATCH]]):
            yield (sentence,)


def count(text: DataFrame, order: int, min_count: int) -> DataFrame:
    """Lines of a phrase, a tab and its count. Single words are kept however rare."""
    phrases = f"""
        explode(flatten(transform(
            sequence(1, size(words)),
            start -> transform(
                sequence(1, least({order}, size(words) - start + 1)),
                len -> array_join(slice(words, start, len), ' '))))) AS phrase"""
    return (
        text.selectExpr("split(concat('<s> ', sentence, ' </s>'), ' ') AS words")
        .selectExpr(phrases)
        .groupBy("phrase")
        .count()
        .where(f"count >= {min_count} OR instr(phrase, ' ') = 0")
        .selectExpr("concat(phrase, char(9), CAST(count AS STRING))")
    )


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("paths", nargs="+", type=os.path.abspath, help="files and folders of text and markup")
    add("-o", "--output", required=True, help="a new folder for the shards, or a Hadoop URL")
    add("--order", type=int, choices=range(1, 6), default=5, help="the most words in a phrase")
    add("--min-count", type=int, default=1, help="leave out rarer phrases of two or more words")
    add("--input-format", help="as for gramd index build")
    add("--gramd", default="gramd", help="the command, or its path on every machine")
    return parser.parse_args()


def main() -> None:
    args = arguments()
    if shutil.which(args.gramd) is None:
        sys.exit(f"cannot find {args.gramd}; install it, or give its path with --gramd")
    gramd = os.path.abspath(args.gramd) if os.sep in args.gramd else args.gramd
    tokenize = [gramd, "index", "tokenize"]
    if args.input_format:
        tokenize += ["--input-format", args.input_format]
    try:
        files = [json.loads(line) for line in output_lines([*tokenize, "--list", *args.paths])]
    except RuntimeError as error:
        sys.exit(str(error))

    spark = SparkSession.builder.appName("gramd n-gram counts").getOrCreate()
    try:
        tasks = max(1, min(len(files), 4 * spark.sparkContext.defaultParallelism))
        # Dealt out like cards, largest first, so that the tasks have about as much text each.
        files.sort(key=os.path.getsize, reverse=True)
        hands = spark.sparkContext.parallelize([files[i::tasks] for i in range(tasks)], tasks)
        rows = hands.flatMap(partial(sentences, tokenize))
        text = spark.createDataFrame(rows, "sentence string")
        count(text, args.order, args.min_count).write.text(args.output, compression="gzip")
    finally:
        spark.stop()


if __name__ == "__main__":
    main()
