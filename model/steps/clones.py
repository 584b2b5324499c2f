"""Public git repositories at their pinned commits: cloning them, and reading files and history."""

import os
import subprocess
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from .errors import RecipeError

# Names a folder of clones that exist already, each called OWNER+NAME. Workers inherit it.
VARIABLE = "GRAMD_CLONES"


def git(clone: Path, *arguments: str, lines: str = "") -> bytes:
    """Git's output for these lines of input. The user's settings cannot change it."""
    quiet = {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"}
    return _run(clone, arguments, lines, quiet)


def _run(clone: Path, arguments: tuple[str, ...], lines: str, variables: dict[str, str]) -> bytes:
    command = ["git", f"--git-dir={clone}", *arguments]
    env = os.environ | {"GIT_TERMINAL_PROMPT": "0"} | variables
    done = subprocess.run(command, input=lines.encode(), env=env, capture_output=True, check=False)
    if done.returncode != 0:
        reason = " ".join(done.stderr.decode(errors="replace").split())
        raise RecipeError(f"git {arguments[0]} failed in {clone}: {reason}")
    return done.stdout


def _has_commit(clone: Path, commit: str) -> bool:
    return b"commit" in git(clone, "cat-file", "--batch-check", lines=f"{commit}\n").split()


def _supplied(folder: str) -> Path | None:
    """The git folder of a clone, which may be bare and may lie in a folder `repo`."""
    if not (root := os.environ.get(VARIABLE)):
        return None
    places = (Path(root, folder, inner) for inner in (".git", "", "repo/.git", "repo"))
    return next((place for place in places if (place / "HEAD").is_file()), None)


def obtain(work: Path, name: str, commit: str) -> Path:
    """The git folder of a repository on GitHub that has this commit, with its history."""
    folder = name.replace("/", "+")
    if clone := _supplied(folder):
        if not _has_commit(clone, commit):
            raise RecipeError(f"{clone} lacks the pinned commit {commit}; fetch it, or remove it")
        return clone
    clone = work / "downloads" / "git" / folder
    clone.mkdir(parents=True, exist_ok=True)
    git(clone, "init", "--quiet", "--bare")
    # Git writes the reference last, so it marks a fetch that finished.
    reference = f"refs/pins/{commit}"
    if not git(clone, "for-each-ref", reference):
        wanted = (f"https://github.com/{name}", f"{commit}:{reference}")
        # The user's settings may name a proxy.
        _run(clone, ("fetch", "--quiet", "--no-tags", *wanted), "", {})
    return clone


def members(clone: Path, commit: str) -> Iterator[tuple[str, Callable[[], bytes]]]:
    """Each regular file's path at the commit, and a function that reads it."""
    command = ["git", f"--git-dir={clone}", "cat-file", "--batch"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as blobs:

        def read(blob: str, path: str) -> bytes:
            assert blobs.stdin and blobs.stdout
            blobs.stdin.write(f"{blob}\n".encode())
            blobs.stdin.flush()
            size = blobs.stdout.readline().split()[-1]
            if not size.isdigit():
                raise RecipeError(f"{clone} lacks the content of {path}")
            return blobs.stdout.read(int(size) + 1)[:-1]

        for entry in git(clone, "ls-tree", "-rz", commit).decode(errors="replace").split("\0"):
            details, _, path = entry.partition("\t")
            if details.startswith("100"):
                yield path, partial(read, details.split()[2], path)
