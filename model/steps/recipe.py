"""Runs the part of the recipe that is written in Rust."""

import os
import subprocess
from pathlib import Path

from .pins import MODEL, RecipeError


def recipe(*arguments: str | Path) -> None:
    """Runs `gramd-recipe`: the binary that `GRAMD_RECIPE` names, or else a fresh release build."""
    cargo = ["cargo", "run", "--quiet", "--release", "--locked", "-p", "gramd-recipe", "--"]
    command = [binary] if (binary := os.environ.get("GRAMD_RECIPE")) else cargo
    if subprocess.run([*command, *arguments], cwd=MODEL, check=False).returncode != 0:
        raise RecipeError(f"gramd-recipe {arguments[0]} failed")
