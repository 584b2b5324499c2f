"""Runs the part of the recipe that is written in Rust."""

import os
import subprocess
from pathlib import Path

from .pins import MODEL, RecipeError

# The plugins whose proposals the judge is trained on.
PLUGINS = ["confusion", "grammar", "reorder", "spell"]


def recipe(*arguments: str | Path) -> None:
    """Runs `gramd-recipe`: the binary that `GRAMD_RECIPE` names, or else a fresh release build."""
    cargo = ["cargo", "run", "--quiet", "--release", "--locked", "-p", "gramd-recipe", "--"]
    command = [binary] if (binary := os.environ.get("GRAMD_RECIPE")) else cargo
    if subprocess.run([*command, *arguments], cwd=MODEL, check=False).returncode != 0:
        raise RecipeError(f"gramd-recipe {arguments[0]} failed")


def set_options() -> list[str | Path]:
    """The options that say where the accuracy sets and the written sentences are."""
    data = os.environ.get("GRAMD_BENCH_DATA")
    if not data:
        raise RecipeError("set GRAMD_BENCH_DATA to the folder with the accuracy sets")
    return ["--data", Path(data).resolve(), "--written", MODEL / "sentences"]


def plugin_options() -> list[str | Path]:
    """The option that names the plugins: those beside `GRAMD_RECIPE`, or else fresh builds."""
    if binary := os.environ.get("GRAMD_RECIPE"):
        folder = Path(binary).parent
    else:
        folder = MODEL.parent / "target" / "release"
        packages = [f"--package=gramd-{name}" for name in PLUGINS]
        cargo = ["cargo", "build", "--quiet", "--release", "--locked"]
        command = [*cargo, f"--target-dir={folder.parent}", *packages]
        if subprocess.run(command, cwd=MODEL, check=False).returncode != 0:
            raise RecipeError("the plugins did not build")
    return ["--plugins", *(folder / f"libgramd_{name}.so" for name in PLUGINS)]
