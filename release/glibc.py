#!/usr/bin/env python3
"""Prints the oldest glibc on which an executable runs, with the libraries embedded in it."""

import argparse
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

Version = tuple[int, ...]

# The start of a 64-bit, little-endian ELF file that is an executable or a shared library.
ELF_HEADER = re.compile(rb"\x7fELF\x02\x01\x01[\x00\x03]\x00{8}[\x02\x03]\x00..\x01\x00{3}", re.S)
# Those of the libraries that manylinux promises for which gramd can have a use.
SYSTEM_LIBRARY = re.compile(r"(ld-linux[\w-]*|lib(c|dl|gcc_s|m|pthread|rt|util))\.so\.\d")
# The oldest that Rust's standard library supports.
OLDEST: Version = (2, 17)


class NotPortable(Exception):
    """The file needs something that an old system may lack."""


def parse(version: str) -> Version:
    return tuple(map(int, version.split(".")))


def show(version: Version) -> str:
    return ".".join(map(str, version))


def listings(executable: Path) -> Iterator[tuple[str, str]]:
    """A name for the executable and for each library in it, and what readelf says of it."""
    content = executable.read_bytes()
    if not ELF_HEADER.match(content):
        raise NotPortable(f"{executable} is not a 64-bit ELF file")
    for header in ELF_HEADER.finditer(content):
        start = header.start()
        with tempfile.NamedTemporaryFile() as part:
            part.write(memoryview(content)[start:])
            part.flush()
            command = ["readelf", "--wide", "--dynamic", "--dyn-syms", "--version-info", part.name]
            listing = subprocess.check_output(["env", "LC_ALL=C", *command], text=True)
        yield f"the library at byte {start} of {executable}" if start else str(executable), listing


def needed_glibc(name: str, listing: str, limit: Version | None) -> Version:
    for library in re.findall(r"\(NEEDED\).*\[(.*)\]", listing):
        if not SYSTEM_LIBRARY.fullmatch(library):
            raise NotPortable(f"{name} needs {library}, which not every system has")
    # The linker lets a library use a function that the old glibc lacks, and gives it no version.
    if unknown := re.findall(r"GLOBAL +\w+ +UND ([^@\s]+)$", listing, re.M):
        raise NotPortable(f"{name} needs symbols that no library had: {', '.join(unknown)}")

    versions = re.findall(r"Name: GLIBC_(\S+)", listing)
    if not versions:
        raise NotPortable(f"{name} is not linked against glibc")
    for version in versions:
        if not version[0].isdigit():
            raise NotPortable(f"{name} needs GLIBC_{version}")
    needed = max(map(parse, versions))[:2]
    if limit and needed > limit:
        symbols = re.findall(r"UND (\S+@GLIBC_([\d.]+))", listing)
        new = ", ".join(symbol for symbol, version in symbols if parse(version)[:2] > limit)
        raise NotPortable(f"{name} needs glibc {show(needed)}, not {show(limit)}: {new}")
    return needed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("executable", type=Path)
    parser.add_argument("--at-most", type=parse, metavar="VERSION", help="fail for a newer one")
    args = parser.parse_args()
    try:
        needs = [needed_glibc(*listed, args.at_most) for listed in listings(args.executable)]
    except (NotPortable, OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"error: {error}")
    print(show(max(OLDEST, *needs)))


if __name__ == "__main__":
    main()
