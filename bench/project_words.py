"""What learning a project's own words costs in a repository of 20,000 files.

The first scan is timed with no table in the cache. The added time of a commit is that of checking
one staged file just after HEAD has moved, so that the table has to be updated, minus that of the
same check with `--no-project-words`.
"""

import os
import random
import shutil
import statistics
import string
from itertools import accumulate

from common import Bench, Command, Row, main

FILES = 20_000
LINES = 60
WORDS_IN_LINE = 10
VOCABULARY = 200_000
FILES_IN_COMMIT = 5


def measure(bench: Bench) -> list[Row]:
    files, rounds = (500, 3) if bench.quick else (FILES, 21)
    chance = random.Random(1)
    letters = string.ascii_lowercase
    words = ["".join(chance.choices(letters, k=chance.randint(3, 10))) for _ in range(VOCABULARY)]
    # As in real text, a word's frequency falls with its rank.
    weights = list(accumulate(1 / rank for rank in range(1, VOCABULARY + 1)))
    top = bench.scratch / "repository"

    def write(number: int) -> None:
        path = top / words[number % 200] / f"{words[number]}_{number}.c"
        path.parent.mkdir(parents=True, exist_ok=True)
        lines = (chance.choices(words, cum_weights=weights, k=WORDS_IN_LINE) for _ in range(LINES))
        path.write_text("".join(" ".join(line) + ";\n" for line in lines))

    def in_repository(*command: str | os.PathLike[str]) -> Command:
        alone = ["GIT_CONFIG_GLOBAL=/dev/null", "GIT_CONFIG_NOSYSTEM=1"]
        return ["env", *alone, "sh", "-c", 'cd "$0" && exec "$@"', top, *map(str, command)]

    def git(*args: str) -> None:
        settings = ["-c", "user.name=Bench", "-c", "user.email=bench@example.com"]
        bench.run(in_repository("git", *settings, "-c", "gc.auto=0", *args))

    def commit() -> None:
        git("add", "--all")
        git("commit", "--quiet", "--message", "Change some files")

    def added_seconds(step: int) -> float:
        (top / "notes.md").write_text(f"The server starts in step {step}.\n")
        git("add", "notes.md")
        check = in_repository(bench.gramd, "check", "--staged", "--no-cache")
        without = bench.seconds([*check, "--no-project-words"])
        return bench.seconds(check) - without

    for number in range(files):
        write(number)
    megabytes = sum(path.stat().st_size for path in top.glob("*/*.c")) / 1e6
    git("init", "--quiet")
    commit()
    git("gc", "--quiet")
    bench.daemon()
    bench.run([bench.gramd, "check", "-"], stdin="The server starts.\n")

    shutil.rmtree(bench.scratch / "home" / "cache" / "terms", ignore_errors=True)
    first = added_seconds(0)
    unchanged = statistics.median(added_seconds(step) for step in range(rounds))
    moved = []
    for step in range(rounds):
        for number in chance.sample(range(files), FILES_IN_COMMIT):
            write(number)
        commit()
        moved.append(added_seconds(rounds + step))
    added = 1000 * statistics.median(moved)
    return [
        Row(f"project words: first scan of {files:,} files, {megabytes:.0f} MB", first, "s"),
        Row("project words: added to a check, HEAD unchanged", 1000 * unchanged, "ms"),
        Row("project words: added to a commit", added, "ms", target=("<=", 100)),
    ]


if __name__ == "__main__":
    main(measure)
