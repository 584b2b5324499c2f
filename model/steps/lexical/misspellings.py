"""Lists the misspellings that `--identifiers` reports, for `daemon/identifiers`."""

import gzip
from collections import defaultdict
from pathlib import Path

from .sources import Sources
from .word import listed


def run(work: Path) -> None:
    """Write the list of known misspellings for identifiers, from that of typos."""
    short = listed("short_misspellings")
    by_corrections = defaultdict(list)
    for wrong, rights in sorted(Sources(work).typos().items()):
        # In code, nearly every string of two or three letters is an abbreviation.
        if rights and wrong.isalpha() and (len(wrong) > 3 or wrong in short):
            by_corrections[",".join(rights)].append(wrong)
    lines = [" ".join([rights, *wrongs]) for rights, wrongs in sorted(by_corrections.items())]
    folder = work / "identifiers"
    folder.mkdir(parents=True, exist_ok=True)
    packed = gzip.compress("\n".join(lines).encode(), mtime=0)
    (folder / "misspellings.txt.gz").write_bytes(packed)
    print(f"{sum(map(len, by_corrections.values()))} misspellings in {len(packed)} bytes")
