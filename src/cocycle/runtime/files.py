"""Writing a file so that a failure leaves the old one whole."""

import os
import shutil
import warnings
from collections.abc import Iterable
from pathlib import Path

PathLike = str | os.PathLike[str]

_TELLING = frozenset(  # suffixes that promise a format
    {".csv", ".tsv", ".xls", ".xlsx", ".ods", ".parquet"}
    | {".npy", ".pkl", ".json", ".jsonl", ".yaml"}
    | {".tex", ".tikz", ".md", ".html", ".xml", ".svg", ".png", ".pdf", ".py", ".g6", ".graphml"}
    | {".gz", ".bz2", ".xz", ".zip"}
)


def write_atomically(path: PathLike, content: str | bytes | Iterable[bytes]) -> None:
    content = content.encode() if isinstance(content, str) else content
    pieces = [content] if isinstance(content, bytes) else content
    if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe cannot be replaced
        with open(path, "wb") as device:
            device.writelines(pieces)
        return
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".cocycle-{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            file.writelines(pieces)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        if os.path.lexists(draft):
            draft.unlink()


def mention_suffix(path: PathLike, content: str, *fitting: str) -> None:
    """For a file that has one format, whatever its name."""
    if (suffix := Path(path).suffix.lower()) in _TELLING and suffix not in fitting:
        message = f"{os.fspath(path)} is written as {content}, whatever its suffix {suffix} says"
        warnings.warn(message, RuntimeWarning, stacklevel=3)
