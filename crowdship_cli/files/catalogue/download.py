"""Solomon's instances, which are not ours to ship: downloaded on first use, and verified."""

import atexit
import functools
import hashlib
import os
import shutil
import tempfile
from contextlib import suppress
from pathlib import Path

from ...host.cache import cache_folder
from ...problem.errors import InputError
from ..disk.writing import check_writable, write_atomic

_ADDRESS = (
    "https://raw.githubusercontent.com/PyVRP/VRPLIB/6d3c0a2f86de8478196e8758490fc3551ad81417"
    "/tests/data/cvrplib/Vrp-Set-Solomon"
)
_TIMEOUT_SECONDS = 20


@functools.cache
def solomon_checksums() -> dict[str, str]:
    """The SHA-256 of each instance, by its name."""
    lines = Path(__file__).with_name("solomon.sha256").read_text().splitlines()
    return {file.removesuffix(".txt"): checksum for checksum, file in map(str.split, lines)}


def cached(name: str) -> Path | None:
    """A Solomon instance in the cache, unless it is absent or damaged."""
    path = cache_folder("instances") / f"{name}.txt"
    try:
        return path if hashlib.sha256(path.read_bytes()).hexdigest() == solomon_checksums()[name] else None
    except OSError:
        return None


def download(name: str) -> Path:
    """Fetch a Solomon instance into the cache, or into a temporary folder if the cache cannot be written."""
    import pooch

    address = f"{(os.environ.get('CROWDSHIP_MIRROR') or _ADDRESS).rstrip('/')}/{name}.txt"
    pooch.get_logger().setLevel("ERROR")
    downloader = pooch.HTTPDownloader(timeout=_TIMEOUT_SECONDS)
    try:
        with tempfile.TemporaryDirectory(prefix="crowdship-") as scratch:
            fetched = pooch.retrieve(address, solomon_checksums()[name], f"{name}.txt", scratch, downloader=downloader)
            content = Path(fetched).read_bytes()
    except (OSError, ValueError) as error:
        raise InputError(
            f"{name}: cannot be downloaded from {address}: {_cause(error)}. Put {name}.txt in "
            f"{cache_folder('instances')}, or in a folder that CROWDSHIP_INSTANCES names"
        ) from None
    path = _folder() / f"{name}.txt"
    with suppress(OSError):
        path.unlink()  # a copy that could not be read must not hand on its mode
    write_atomic(path, content)  # Pooch's own file is for its owner alone, and a cache may be shared
    return path


def _folder() -> Path:
    folder = cache_folder("instances")
    try:
        check_writable(folder, folder=True)
    except InputError:
        folder = Path(tempfile.mkdtemp(prefix="crowdship-"))
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def _cause(error: Exception) -> str:
    if (response := getattr(error, "response", None)) is not None:
        return f"the server answers {response.status_code}"
    if "SHA256" in str(error):
        return "what arrived is another file (its SHA-256 differs)"
    return f"no connection ({type(error).__name__})"
