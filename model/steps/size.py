"""The trial size, which goes through every step in minutes. A work folder is of one size for good.

The sizes are kept apart so that a trial never overwrites hours of training, and its useless model
is never installed.
"""

from pathlib import Path
from typing import TypeVar

from .errors import RecipeError

T = TypeVar("T")

_MARKER = "is-trial"

# One run has one work folder, which `prepare` sets.
_work = Path(__file__).resolve().parents[2] / "target" / "model"


def work_folder() -> Path:
    return _work


def is_trial() -> bool:
    return (_work / _MARKER).exists()


def choose(full: T, trial: T) -> T:
    """The value for the work folder's size."""
    return trial if is_trial() else full


def prepare(work: Path, for_trial: bool) -> None:
    """Makes the work folder, and refuses one of the other size. Downloads serve both."""
    global _work
    _work = work.resolve()
    work.mkdir(parents=True, exist_ok=True)
    if is_trial() == for_trial:
        return
    if not for_trial:
        raise RecipeError(f"{work} holds a trial; add --trial, or name another folder with --work")
    if any(path.name != "downloads" for path in work.iterdir()):
        raise RecipeError(f"{work} is in use and holds no trial; name an empty folder with --work")
    (work / _MARKER).touch()
