"""Machine code on disk, one file for each kernel, signature and processor.

A file's name is a digest of all that its code depends on, and it begins with a checksum of that
name and its content. So there is no index for two processes to fight over, and a file that is cut
short or lies under another's name is a miss. It is then compiled and written again.
"""

import hashlib
import os
import warnings
from contextlib import suppress
from functools import cache
from pathlib import Path

from numba import config
from numba.misc.appdirs import AppDirs

from cocycle.runtime.files import write_atomically

_SUFFIX = ".nbc"  # Numba's own, which people's scripts for cleaning up know
_CHECKSUM_BYTES = hashlib.sha256().digest_size


def _folders() -> list[Path]:
    """In the order of preference."""
    beside = Path(__file__).parents[1] / "__pycache__"
    user = AppDirs(appname="numba", appauthor=False).user_cache_dir
    return [Path(folder, "cocycle") for folder in (config.CACHE_DIR, beside, user) if folder]


def _is_writable(folder: Path) -> bool:
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.exists(path))
    return os.path.isdir(nearest) and os.access(nearest, os.W_OK | os.X_OK)


def own_folder() -> Path | None:
    """Where new code is written."""
    return next(filter(_is_writable, _folders()), None)


def _checksum(name: str, content: bytes) -> bytes:
    return hashlib.sha256(name.encode() + content).digest()


def read(name: str) -> bytes | None:
    """From this user's own folder, or from one that only someone else could fill."""
    own = own_folder()
    for folder in _folders():
        if folder == own or not _is_writable(folder):
            with suppress(OSError):
                stored = (folder / (name + _SUFFIX)).read_bytes()
                if stored[:_CHECKSUM_BYTES] == _checksum(name, stored[_CHECKSUM_BYTES:]):
                    return stored[_CHECKSUM_BYTES:]
    return None


def write(name: str, content: bytes) -> None:
    """A failure costs only the time to compile again."""
    if (folder := own_folder()) is None:
        _complain("no folder for them can be written")
        return
    try:
        folder.mkdir(parents=True, exist_ok=True)
        write_atomically(folder / (name + _SUFFIX), [_checksum(name, content), content])
    except OSError as error:
        _complain(f"{folder}: {error.strerror}")


class UnsavedKernelWarning(RuntimeWarning):
    """The next process will have to compile again."""


@cache
def _complain(reason: str) -> None:
    warnings.warn(
        f"compiled kernels cannot be kept ({reason}), so each run compiles them again; "
        "NUMBA_CACHE_DIR names another folder",
        UnsavedKernelWarning,
        stacklevel=1,
    )
