"""Matrix Market, as SciPy, MATLAB and Julia write it.

    "%%MatrixMarket matrix" (coordinate | array) (integer | real | pattern) (general | symmetric)
    N N [entries], and then a line for each entry: [row column] [value]

The evidence is the banner. Vertices are numbered from 1. SciPy's reader is not used: it reads the
integer 1.5 as 1, and passes over whatever else a line holds.
"""

import re

from cocycle.formats.graphs.draft import AnyGraph
from cocycle.formats.graphs.matrices import matrix
from cocycle.formats.options import Options, Reading
from cocycle.formats.text.document import Document
from cocycle.formats.text.lines import located, not_a, require_count
from cocycle.formats.text.words import integer_of, is_count, numbered_vertex
from cocycle.runtime.errors import FormatError
from cocycle.runtime.limits import check_size

_BANNER = re.compile(r"^[ \t]*%%?MatrixMarket\b(.*)", re.I | re.M)
_KIND = re.compile(
    r"matrix (coordinate|array) (integer|unsigned-integer|real|double|pattern) (general|symmetric)"
)


def matches(document: Document, options: Options) -> bool:
    return _BANNER.search(document.opening) is not None


def read(document: Document, reading: Reading) -> AnyGraph:
    banners = list(_BANNER.finditer(document.text))
    if len(banners) != 1:
        raise FormatError(f"Matrix Market has one line '%%MatrixMarket', not {len(banners)}")
    top = document.text.count("\n", 0, banners[0].start()) + 1
    kind = _KIND.fullmatch(" ".join(banners[0][1].lower().split()))
    if kind is None or kind.group(1, 2) == ("array", "pattern"):
        raise not_a((top, banners[0][0]), "the banner of a general or symmetric real matrix")
    is_sparse, is_symmetric = kind[1] == "coordinate", kind[3] == "symmetric"
    size, *lines = list(document.peek_content()) or [(top, "")]
    counts = size[1].split()
    if size[0] < top or len(counts) != 2 + is_sparse or not all(map(is_count, counts)):
        raise not_a(size, "the size of a matrix, below the banner")
    n = int(counts[0])
    if n != int(counts[1]):
        raise FormatError(f"line {size[0]}: a multiplicity matrix must be square")
    check_size(n, 0)
    whole = n * (n + 1) // 2 if is_symmetric else n * n
    require_count(size[0], int(counts[2]) if is_sparse else whole, len(lines), "entries")
    places = ((i, j) for j in range(n) for i in range(j * is_symmetric, n))  # column by column
    entries: matrix.Entries = {}
    for line in lines:
        words = line[1].split()
        if len(words) != 2 * is_sparse + (kind[2] != "pattern"):
            raise not_a(line, "an entry")
        with located(line[0]):
            i, j = [numbered_vertex(w, 1, n) - 1 for w in words[:2]] if is_sparse else next(places)
            if (i, j) in entries:
                raise FormatError(f"the entry ({i + 1}, {j + 1}) is given twice")
            if kind[2].endswith("integer"):
                integer_of(words[-1], "an entry of this matrix")
        entries[i, j] = "1" if kind[2] == "pattern" else words[-1], line[0]
        if is_symmetric:
            entries[j, i] = entries[i, j]
    if kind[2] == "pattern":
        reading.options.refuse_claims("a pattern", ("both_directions", "direction"))
    return matrix.build(entries, range(1, n + 1), reading)
