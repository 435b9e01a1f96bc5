"""What a Dask worker runs first. It is sent as text, since the worker may have no cocycle.

So it imports only the standard library at the top, and nothing of it is pickled by name.
"""

import hashlib
import pickle
import sys
from importlib import import_module
from pathlib import Path
from typing import Any


def installed() -> str:
    """The release and its Python. Two commits may share a number, so the source has a digest."""
    python = "Python {}.{}".format(*sys.version_info)
    try:
        cocycle = import_module("cocycle")
    except Exception as error:
        return f"no cocycle that can be imported ({error}) on {python}"
    if not (digest := vars(cocycle).get("_source_digest")):
        folders = map(Path, vars(cocycle).get("__path__", ()))
        texts = (path.read_bytes() for folder in folders for path in folder.rglob("*.py"))
        marks = sorted(hashlib.sha256(text.replace(b"\r\n", b"\n")).digest() for text in texts)
        vars(cocycle)["_source_digest"] = digest = hashlib.sha256(b"".join(marks)).hexdigest()[:10]
    version = vars(cocycle).get("__version__", "of no version")
    return f"cocycle {version} (source {digest}) on {python}"


def attend(release: str, call: bytes) -> tuple[str, str, Any]:
    """The worker's address, what it has, and if that is the release, the result of the call."""
    from distributed import get_worker

    if (found := installed()) != release:
        return get_worker().address, found, None
    from cocycle.search.cluster.worker import serve

    return get_worker().address, found, serve(pickle.loads(call))
