"""Downloads packages with each registry's own client, and reads them without installing them."""

import gzip
import hashlib
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
import threading
import zipfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from pathlib import Path, PurePosixPath

from . import clones, pins
from .errors import RecipeError
from .pins import Source

Member = tuple[str, Callable[[], bytes]]


_LISTS_LOCK = threading.Lock()


def _run(command: list[str], folder: Path | str) -> str:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise RecipeError(f"`{' '.join(command)}` failed: {done.stderr.strip()}")
    return done.stdout


@cache
def _apt_for_sources(work: Path) -> list[str]:
    """`apt-get` with its own lists of Debian's source packages, from the machine's mirrors."""
    folder = work / "apt"
    (folder / "lists" / "partial").mkdir(parents=True, exist_ok=True)
    entry = "deb-src $(REPO_URI) $(RELEASE) main"
    entries = _run(["apt-get", "indextargets", "--format", entry, "Origin: Debian"], folder)
    (folder / "sources.list").write_text("\n".join(sorted(set(entries.splitlines()))) + "\n")
    options = (
        f"Dir::Etc::SourceList={folder}/sources.list",
        "Dir::Etc::SourceParts=-",
        f"Dir::State::Lists={folder}/lists",
        f"Dir::Cache={folder}",
        "APT::Sandbox::User=root",
    )
    apt = ["apt-get", *(f"-o{option}" for option in options)]
    _run([*apt, "update"], folder)
    return apt


def _client(work: Path, registry: str, name: str, version: str) -> list[str]:
    if registry == "apt-source":
        with _LISTS_LOCK:
            apt = _apt_for_sources(work)
        return [*apt, "source", "--download-only", "--only-source", f"{name}={version}"]
    if registry == "apt":
        return ["apt-get", "download", "-o", "APT::Sandbox::User=root", f"{name}={version}"]
    if registry == "pypi":
        # Only wheels, since pip runs a source package's build script even to download it. The
        # platform is fixed so that every machine gets the file that was pinned.
        platforms = ("manylinux2014_x86_64", "manylinux_2_28_x86_64")
        return [
            *(sys.executable, "-m", "pip", "download", "--no-deps", "--only-binary=:all:"),
            *("--python-version=3.12", *(f"--platform={platform}" for platform in platforms)),
            f"{name}=={version}",
        ]
    if registry == "npm":
        return ["npm", "pack", "--ignore-scripts", "--silent", f"{name}@{version}"]
    return ["cargo", "info", f"{name}@{version}"]


def _if_dropped(registry: str, name: str, target: Path) -> str:
    return (
        "Debian drops a version when it publishes an update. If `apt-get update` does not help, "
        f"get this version from Debian's snapshot archive and save it as {target}. "
        f"Or run `model/pin.py {registry} {name} VERSION` with the current version, and put the "
        "version and sha256 that it prints into model/sources. model/README.md has the details."
    )


def download(work: Path, registry: str, name: str, version: str) -> Path:
    """The package's archive, downloaded unless the work folder has it. Not verified."""
    if registry == "git":
        return clones.obtain(work, name, version)
    if registry == "huggingface":
        from huggingface_hub import snapshot_download

        cache_dir, wanted = work / "downloads" / registry, ["*.json", "*.safetensors"]
        return Path(
            snapshot_download(name, revision=version, cache_dir=cache_dir, allow_patterns=wanted)
        )
    target = work / "downloads" / registry / f"{name.replace('/', '-')}_{version}"
    if target.exists():
        return target
    target.parent.mkdir(parents=True, exist_ok=True)
    # Outside the checkout, whose settings would steer cargo and npm.
    with tempfile.TemporaryDirectory() as scratch:
        command = _client(work, registry, name, version)
        try:
            _run(command, scratch)
        except RecipeError as error:
            if not registry.startswith("apt"):
                raise
            raise RecipeError(f"{error}\n{_if_dropped(registry, name, target)}") from error
        if registry == "crates":
            home = Path(os.environ.get("CARGO_HOME", Path.home() / ".cargo"))
            found = list(home.glob(f"registry/cache/*/{name}-{version}.crate"))
        else:
            # Of a Debian source package's files, the largest holds the upstream's tree.
            found = sorted(Path(scratch).iterdir(), key=lambda path: -path.stat().st_size)
        if not found:
            raise RecipeError(f"the download of {name} {version} left no file")
        unfinished = target.with_name(f"{target.name}.{os.getpid()}")
        shutil.copyfile(found[0], unfinished)
        unfinished.rename(target)
    return target


def checksum(path: Path) -> str:
    """The file's SHA-256 in hexadecimal."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def archive(work: Path, source: Source) -> Path:
    """The source's archive, verified against its pin."""
    path = download(work, source.registry, source.name, source.version)
    if source.registry not in pins.REPOSITORIES and (found := checksum(path)) != source.sha256:
        raise RecipeError(
            f"{path} has the checksum {found}, but {source.sha256} is pinned; "
            "delete the file to download it again"
        )
    return path


def _tar_members(tar: tarfile.TarFile) -> Iterator[Member]:
    for member in tar:
        if member.isfile() and (file := tar.extractfile(member)):
            yield member.name.removeprefix("./"), file.read


def members(path: Path, registry: str, version: str) -> Iterator[Member]:
    """Each file's path in the archive, and a function that reads it until the next is taken."""
    if registry == "git":
        yield from clones.members(path, version)
    elif registry == "huggingface":
        yield from ((file.name, file.read_bytes) for file in sorted(path.iterdir()))
    elif registry == "pypi":
        with zipfile.ZipFile(path) as wheel:
            for name in wheel.namelist():
                if not name.endswith("/"):
                    yield name, partial(wheel.read, name)
    elif registry == "apt":
        command = ["dpkg-deb", "--fsys-tarfile", str(path)]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as dpkg:
            with tarfile.open(fileobj=dpkg.stdout, mode="r|", bufsize=1 << 16) as tar:
                yield from _tar_members(tar)
            dpkg.communicate()
        if dpkg.returncode != 0:
            raise RecipeError(f"dpkg-deb cannot unpack {path}")
    else:
        with tarfile.open(path) as tar:
            for name, read in _tar_members(tar):
                yield name.partition("/")[2], read


def files(work: Path, source: Source) -> Iterator[tuple[str, bytes]]:
    """The source's selected files. Gzipped ones are expanded, and lose their `.gz`."""
    selector = source.selector()
    found = False
    for stored, read in members(archive(work, source), source.registry, source.version):
        name = stored.removesuffix(".gz")
        if selector.match(name):
            found = True
            yield name, read() if name == stored else gzip.decompress(read())
    if not found:
        raise RecipeError(f"{source.name} has no file that matches {source.files}")


def write_below(folder: Path, name: str, content: bytes) -> None:
    """Writes an archive's file, which must not lead out of the folder."""
    relative = PurePosixPath(name)
    if relative.is_absolute() or ".." in relative.parts:
        raise RecipeError(f"the path {name} leads out of {folder}")
    path = folder / relative
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)


def run(work: Path) -> None:
    """Download and verify every pinned package."""

    def fault(source: Source) -> str:
        try:
            archive(work, source)
        except RecipeError as error:
            return str(error)
        return ""

    # A package may be pinned for several kinds, and two threads must not download it at once.
    sources = {(it.registry, it.name, it.version, it.sha256): it for it in pins.used()}
    with ThreadPoolExecutor(4) as pool:
        faults = [it for it in pool.map(fault, sources.values()) if it]
    if faults:
        raise RecipeError(
            "\n\n".join([f"{len(faults)} of {len(sources)} packages failed", *faults])
        )
    print(f"{len(sources)} packages verified")
