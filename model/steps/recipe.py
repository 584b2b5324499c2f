"""Runs `gramd-recipe`, the part of the recipe that is written in Rust, and prepares its inputs."""

import os
import re
import subprocess
from pathlib import Path

from . import size
from .errors import RecipeError
from .install import CHECKOUT, files_under, update
from .pins import MODEL

# The plugins whose proposals the judge is trained on.
PLUGINS = ("confusion", "grammar", "reorder", "spell")

# The accuracy sets that are learned from, each with the rows of which a trial takes one.
SETS = {"clean": 6, "commits": 12, "corrections": 12, "repos": 4}
WRITTEN_STRIDE = 25


def _cargo(verb: str) -> list[str]:
    """A trial uses the debug build, which the tests have mostly built already."""
    return ["cargo", verb, "--quiet", f"--profile={size.choose('release', 'dev')}"]


def _binary() -> Path | None:
    name = os.environ.get("GRAMD_RECIPE")
    return Path(name).absolute() if name else None


def recipe(*arguments: str | Path) -> None:
    """Runs the binary that `GRAMD_RECIPE` names, or else a fresh build."""
    cargo = [*_cargo("run"), "--locked", "-p", "gramd-recipe", "--"]
    command = [str(binary)] if (binary := _binary()) else cargo
    if subprocess.run([*command, *arguments], cwd=MODEL, check=False).returncode != 0:
        raise RecipeError(f"gramd-recipe {arguments[0]} failed")


def accuracy_sets() -> Path:
    """The folder that `GRAMD_BENCH_DATA` names."""
    data = os.environ.get("GRAMD_BENCH_DATA")
    if not data:
        raise RecipeError("set GRAMD_BENCH_DATA to the folder with the accuracy sets")
    if missing := [name for name in SETS if not Path(data, f"{name}.jsonl").is_file()]:
        raise RecipeError(f"GRAMD_BENCH_DATA names {data}, which has no {missing[0]}.jsonl")
    return Path(data).resolve()


def _sample(source: Path, folder: Path, stride: int) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    lines = source.read_bytes().splitlines(keepends=True)
    (folder / source.name).write_bytes(b"".join(lines[::stride]))


def set_options() -> list[str | Path]:
    """The options that name the accuracy sets and the written sentences, or a trial's samples."""
    data, written = accuracy_sets(), MODEL / "sentences"
    if not size.is_trial():
        return ["--data", data, "--written", written]
    work = size.work_folder()
    for name, stride in SETS.items():
        _sample(data / f"{name}.jsonl", work / "samples" / "sets", stride)
    for path in written.glob("*.txt"):
        _sample(path, work / "samples" / "written", WRITTEN_STRIDE)
    return ["--data", work / "samples" / "sets", "--written", work / "samples" / "written"]


def _build_plugins(names: tuple[str, ...]) -> Path:
    """The plugins embed their data, so this builds a copy of them with the work folder's."""
    work = size.work_folder()
    copy = work / "build"
    for root, folders in ((CHECKOUT, ["plugin-api", "plugins"]), (work, ["plugins"])):
        for path in (path for folder in folders for path in files_under(root / folder)):
            place = path.relative_to(root)
            if root == work or not (work / place).exists():
                update(path, copy / place)
    manifest = (CHECKOUT / "Cargo.toml").read_text(encoding="utf-8")
    manifest = re.sub(r"(?m)^members = \[[^]]*]", 'members = ["plugins/*"]', manifest)
    # The settings for single packages name many that the copy lacks.
    manifest = re.sub(r"(?s)\[profile\.dev\.package].*?\n\n", "opt-level = 1\n\n", manifest)
    (copy / "Cargo.toml").write_text(manifest, encoding="utf-8")
    update(CHECKOUT / "Cargo.lock", copy / "Cargo.lock")
    command = [*_cargo("build"), f"--manifest-path={copy}/Cargo.toml"]
    command += [f"--target-dir={copy}/target", *(f"--package=gramd-{name}" for name in names)]
    if subprocess.run(command, cwd=MODEL, check=False).returncode != 0:
        raise RecipeError("the plugins did not build")
    return copy / "target" / size.choose("release", "debug")


def plugin_options(names: tuple[str, ...] = PLUGINS) -> list[str | Path]:
    """The option that names the plugins: those beside `GRAMD_RECIPE`, or else fresh builds."""
    folder = binary.parent if (binary := _binary()) else _build_plugins(names)
    return ["--plugins", *(folder / f"libgramd_{name}.so" for name in names)]
