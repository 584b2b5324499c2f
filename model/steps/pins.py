"""The pinned sources, as listed in `model/sources/*.toml`."""

import re
import tomllib
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from . import size
from .errors import RecipeError

MODEL = Path(__file__).resolve().parent.parent
REGISTRIES = ("apt", "apt-source", "pypi", "npm", "crates", "git", "huggingface")

# Those whose versions are commits, which need no checksum.
REPOSITORIES = ("git", "huggingface")

# The kind of the sources that the shipped model holds, and that no step reads any more.
RETIRED = "retired"
TRIAL_TOKENS = 100_000


@dataclass(frozen=True)
class Source:
    """One package at one version, and the files that the model takes from it."""

    registry: str
    name: str
    version: str
    licence: str
    kind: str
    files: list[str]
    # Of the archive. A repository has none, as its version is a commit.
    sha256: str = ""
    skip: list[str] = field(default_factory=list)
    reader: str = "markup"
    keys: list[str] = field(default_factory=list)
    max_tokens: int = 5_000_000
    credit: str = ""
    notice: str = ""
    # Whether a trial uses it, or the keys that differ there.
    trial: bool | dict[str, Any] = False

    @property
    def slug(self) -> str:
        """The name as a file name."""
        return self.name.lstrip("@").replace("/", "-")

    def selector(self) -> re.Pattern[str]:
        """Matches the paths that fit `files` and do not fit `skip`."""
        skipped = f"(?!(?:{_any_glob(self.skip)})$)" if self.skip else ""
        return re.compile(f"{skipped}(?:{_any_glob(self.files)})$")


def _any_glob(globs: list[str]) -> str:
    """A regular expression for globs with `*` (which crosses `/`), `?` and `{a,b}`."""
    special = {"*": ".*", "?": ".", "{": "(?:", "}": ")", ",": "|"}
    return "|".join("".join(special.get(c, re.escape(c)) for c in glob) for glob in globs)


def _load() -> list[Source]:
    """All pins, by file name and then in the order written."""
    sources: dict[str, Source] = {}
    for path in sorted((MODEL / "sources").glob("*.toml")):
        try:
            table = tomllib.loads(path.read_text(encoding="utf-8"))
            pins = [Source(**(table.get("defaults", {}) | pin)) for pin in table["source"]]
        except (tomllib.TOMLDecodeError, KeyError, TypeError) as error:
            raise RecipeError(f"{path}: {error}") from error
        for pin in pins:
            if pin.registry not in REGISTRIES:
                raise RecipeError(f"{path}: {pin.name}: the registry must be one of {REGISTRIES}")
            if pin.registry in REPOSITORIES and not re.fullmatch("[0-9a-f]{40}", pin.version):
                raise RecipeError(f"{path}: {pin.name}: the version must be a commit's full hash")
            if "AGPL" in pin.licence and pin.kind != RETIRED:
                raise RecipeError(f"{path}: {pin.name}: the model takes no text under the AGPL")
            if sources.setdefault(f"{pin.kind}/{pin.slug}", pin) is not pin:
                raise RecipeError(f"{path}: {pin.name} is pinned twice as {pin.kind}")
    return list(sources.values())


def credited() -> list[Source]:
    """The pins for the work folder's size, with the retired ones."""
    if not size.is_trial():
        return _load()
    small: dict[str, Any] = {"max_tokens": TRIAL_TOKENS}
    return [
        replace(pin, **(small | (pin.trial if isinstance(pin.trial, dict) else {})))
        for pin in _load()
        if pin.trial
    ]


def used() -> list[Source]:
    """The pins that the steps read."""
    return [source for source in credited() if source.kind != RETIRED]


def of_kind(*kinds: str) -> list[Source]:
    """The pins of the given kinds."""
    return [source for source in used() if source.kind in kinds]
