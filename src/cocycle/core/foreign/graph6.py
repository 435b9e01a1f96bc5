"""McKay's graph6 and sparse6: a graph as one word, with six bits a character.

NetworkX's reader is not used: it ignores the padding, and is too slow for a sweep.
"""

import re
from collections.abc import Sequence

import numpy as np

from cocycle.core.arrays.batch import Batch
from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import FormatError, InputError, SizeLimitError
from cocycle.runtime.limits import MAX_FILE_BYTES, check_size


def without_header(line: str) -> str:
    return re.sub(r"^>>\w+<<", "", line.strip())


def is_valid(line: str) -> bool:
    try:
        return decode(without_header(line))[0] > 1
    except InputError:
        return False


def _bits(codes: Ints) -> Ints:
    bits = np.unpackbits(codes[..., None], axis=-1)[..., 2:]
    return bits.reshape(*codes.shape[:-1], 6 * codes.shape[-1])


def _characters(bits: Ints) -> str:
    return bytes((bits.reshape(-1, 6) @ (1 << np.arange(5, -1, -1)) + 63).astype(np.uint8)).decode()


def _pairs(places: Ints) -> Ints:
    """The entries of the upper triangle, column by column."""
    v = ((1 + np.sqrt(1 + 8 * places.astype(float))) / 2).astype(np.int64)
    return np.stack([places - v * (v - 1) // 2, v], axis=1)


def decode(line: str) -> tuple[int, Ints]:
    """The order and the edges."""
    if line[:1] in (";", "&"):
        raise FormatError(
            "incremental sparse6 and digraph6 are not read; convert with nauty's copyg"
        )
    is_sparse = line.startswith(":")
    if not re.fullmatch(r"[?-~]+", line[is_sparse:]):
        raise FormatError(f"{brief(line)} is neither graph6 nor sparse6")
    codes = np.frombuffer(line[is_sparse:].encode(), dtype=np.uint8) - 63
    skip, digits = (0, 1) if codes[0] < 63 else (1, 3) if codes[1:2].sum() < 63 else (2, 6)
    if len(codes) < skip + digits:
        raise FormatError(f"{brief(line)} ends inside its number of vertices")
    n = sum(int(code) << 6 * place for place, code in enumerate(codes[skip : skip + digits][::-1]))
    check_size(n, 0)
    body = codes[skip + digits :]
    if is_sparse:
        return n, _sparse_edges(n, _bits(body))
    if len(body) != (needed := (n * (n - 1) // 2 + 5) // 6):
        raise FormatError(
            f"graph6 for {n} vertices needs {needed} characters of edges, not {len(body)}"
        )
    check_size(n, int(np.bitwise_count(body).sum(dtype=np.int64)))
    used = np.flatnonzero(body)
    character, bit = np.nonzero(_bits(body[used, None]))
    places = 6 * used[character] + bit
    if places.size and places[-1] >= n * (n - 1) // 2:
        raise FormatError(f"{brief(line)} is not graph6: its padding bits are not zero")
    return n, _pairs(places)


def _sparse_edges(n: int, bits: Ints) -> Ints:
    width = max(n - 1, 0).bit_length() + 1
    check_size(n, len(bits) // width // 2)
    words = bits[: len(bits) // width * width].reshape(-1, width)
    x = np.zeros(len(words), dtype=np.int64)
    for column in words.T[1:]:
        x = 2 * x + column
    # A word adds its first bit to the current vertex, and then jumps to x if that is ahead.
    steps = np.cumsum(words[:, 0], dtype=np.int64)
    v = steps + np.maximum.accumulate(np.concatenate([[0], x - steps]))[:-1]
    return np.stack([x, v], axis=1)[(x <= v) & (v < n)]


def decode_alike(lines: Sequence[str]) -> Batch | None:
    """Many graph6 lines of one order below 63, at once; None if they are anything else."""
    raw = np.frombuffer("".join(lines).encode(errors="replace"), dtype=np.uint8)
    n = int(raw[0]) - 63 if raw.size else 0
    pairs = n * (n - 1) // 2
    is_one_order = 1 < n < 63 and set(map(len, lines)) == {1 + (pairs + 5) // 6}
    if not is_one_order or raw.min() < 63 or raw.max() > 126:
        return None
    codes = raw.reshape(len(lines), -1) - 63
    bits = _bits(codes[:, 1:])
    if (codes[:, 0] != n).any() or bits[:, pairs:].any():
        return None
    edges = _pairs(np.arange(pairs)).astype(np.int32).view(np.int64).T  # each pair as one word
    ends = np.tile(edges, (len(lines), 1)).ravel().compress(bits[:, :pairs].ravel().view(bool))
    sizes = np.bitwise_count(codes[:, 1:]).sum(axis=1)
    return Batch.build(np.full(len(lines), n), sizes, ends.view(np.int32))


def _order(n: int) -> str:
    prefix, digits = ("", 1) if n < 63 else ("~", 3) if n < 258048 else ("~~", 6)
    return prefix + "".join(chr(63 + (n >> 6 * place & 63)) for place in reversed(range(digits)))


def graph6_text(skeleton: Skeleton) -> str:
    if not skeleton.is_simple:
        raise FormatError("graph6 cannot hold parallel edges; sparse6 can")
    length = (skeleton.n * (skeleton.n - 1) // 2 + 5) // 6
    if length > MAX_FILE_BYTES:
        raise SizeLimitError("in graph6 this graph would be too large to read back; use sparse6")
    u, v = np.sort(skeleton.ends).astype(np.int64).T
    codes, places = np.full(length, 63, dtype=np.uint8), v * (v - 1) // 2 + u
    np.add.at(codes, places // 6, (32 >> places % 6).astype(np.uint8))
    return _order(skeleton.n) + codes.tobytes().decode()


def sparse6_text(skeleton: Skeleton) -> str:
    n, k = skeleton.n, (skeleton.n - 1).bit_length()
    words, current = [], 0
    for v, u in sorted(np.sort(skeleton.ends)[:, ::-1].tolist()):
        words += [u] if v == current else [1 << k | u] if v == current + 1 else [1 << k | v, u]
        current = v
    # Padding with ones could read as a loop only if the last vertex had no edge.
    bits = (np.array(words, dtype=np.int64)[:, None] >> np.arange(k, -1, -1) & 1).ravel()
    return ":" + _order(n) + _characters(np.append(bits, np.ones(-len(bits) % 6, dtype=np.int64)))
