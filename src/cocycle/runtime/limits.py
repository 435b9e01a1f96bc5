"""Size limits, checked before anything of that size is allocated."""

from cocycle.runtime.errors import SizeLimitError

MAX_VERTICES = 10**7
MAX_EDGES = 5 * 10**7
MAX_DIGITS = 100_000  # of a number in text; conversion takes quadratic time
MAX_FILE_BYTES = 256 * 2**20
MAX_NESTING = 32


def check_size(vertices: int, edges: int) -> None:
    for count, limit, noun in ((vertices, MAX_VERTICES, "vertices"), (edges, MAX_EDGES, "edges")):
        if count > limit:
            amount = f"{count:,}" if count < 10**24 else "more than 10^24"
            raise SizeLimitError(f"the graph would have {amount} {noun}; the limit is {limit:,}")


def check_depth(depth: int, line: int, nested: str) -> None:
    if depth > MAX_NESTING:
        raise SizeLimitError(f"line {line}: {nested} are nested more than {MAX_NESTING} deep")
