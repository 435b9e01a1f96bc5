"""nauty's generator of graphs, run on one shard of its output."""

import re
import shlex
import shutil
import subprocess
import tempfile
from collections.abc import Generator, Iterable
from dataclasses import dataclass
from functools import cache
from typing import Self

from cocycle.runtime.arguments import as_integer, brief
from cocycle.runtime.errors import CocycleError, InputError

DEFAULT_SHARDS = 64  # fixed, since a sweep must resume with any number of workers
_NAMES = "nauty-geng", "geng"
_SWITCH = re.compile(r"-[A-Za-z](?:[A-Za-z0-9]|(?<=X)[+-](?=[0-9]))*")
_BYTES_A_BLOCK = 1 << 19
_OTHER_OUTPUT = "uynh"  # no graphs, two binary formats, and a header
_MOST_SHARDS = 2**31 - 1  # geng reads it as an int


def _program() -> str:
    if found := next(filter(None, map(shutil.which, _NAMES)), None):
        return found
    raise InputError(
        "nauty's geng is not on the PATH, as nauty-geng or as geng; install nauty, "
        "with apt install nauty, brew install nauty or conda install -c conda-forge nauty"
    )


@cache
def _version(program: str) -> str:
    done = subprocess.run([program, "--version"], capture_output=True, text=True, errors="replace")
    found = re.search(r"version ([\w.]+)", done.stdout + done.stderr)
    return found[1] if found else "unknown"


@dataclass(frozen=True)
class Geng:
    """Another `version` may split the graphs in another way, so all shards must come from one."""

    arguments: tuple[str, ...]
    shards: int
    version: str

    @classmethod
    def checked(cls, given: str | Iterable[str], shards: int | None) -> Self:
        try:
            words = shlex.split(given) if isinstance(given, str) else list(map(str, given))
        except (ValueError, TypeError) as error:
            raise InputError(f"the arguments of geng cannot be read: {error}") from None
        numbers = [word for word in words if not _SWITCH.fullmatch(word)]
        for word in words:
            if re.fullmatch(r"[0-9]+/[0-9]+", word):
                raise InputError(f"leave {word} out of the arguments of geng, and give the shards")
            if word not in numbers and set(word) & set(_OTHER_OUTPUT):
                raise InputError(f"geng must print graph6 or sparse6, so it cannot take {word}")
        if not re.fullmatch(r"[0-9]+(\0[0-9]+([:-][0-9]*)?)?", "\0".join(numbers)):
            raise InputError(
                "geng takes switches, a number of vertices and perhaps a range of edges, "
                f"as in '-c 9 12:20', not {brief(' '.join(words))}"
            )
        count = DEFAULT_SHARDS if shards is None else as_integer(shards, "the shards", minimum=1)
        if count > _MOST_SHARDS:
            raise InputError(f"geng takes at most {_MOST_SHARDS:,} shards")
        switches = (word for word in words if word not in numbers and word != "-q")
        return cls((*switches, *numbers), count, _version(_program()))

    def blocks(self, shard: int) -> Generator[bytes, None, None]:
        """Of whole lines. It raises at the end unless geng has finished well."""
        if (version := _version(program := _program())) != self.version:
            raise InputError(f"geng is of nauty {version}, and the sweep's is of {self.version}")
        words, rest = [program, *self.arguments, f"{shard}/{self.shards}"], b""
        with (
            tempfile.TemporaryFile() as remarks,
            subprocess.Popen(
                words, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=remarks
            ) as process,
        ):
            assert process.stdout is not None
            try:
                while data := process.stdout.read(_BYTES_A_BLOCK):
                    block, newline, rest = (rest + data).rpartition(b"\n")
                    yield block + newline
                process.wait()
            finally:
                process.kill()
            remarks.seek(0)
            said = remarks.read().decode(errors="replace").strip().partition("\n")[0]
        if process.returncode < 0 or rest:
            raise CocycleError(f"geng was stopped in shard {shard}; run the sweep again to resume")
        if process.returncode or said.startswith(">E"):
            reason = said.removeprefix(">E").strip()[:200]
            raise InputError(f"geng refuses {brief(' '.join(self.arguments))}: {reason}")
