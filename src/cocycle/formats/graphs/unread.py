"""Formats that are known, and refused by name so that none is taken for something else."""

import re
from collections.abc import Callable
from itertools import islice, takewhile

from cocycle.core.foreign.graph6 import is_valid
from cocycle.formats.graphs.lists.adjacency import NETWORKX_COMMENT
from cocycle.formats.graphs.markup.elements import root_tag
from cocycle.formats.options import Options
from cocycle.formats.text.document import Document
from cocycle.formats.text.lines import COMMENT, content, without_remarks
from cocycle.formats.text.words import is_count, is_number, loose_words
from cocycle.runtime.limits import MAX_EDGES

_UNPACK, _EXPORT = "unpack it", "export the table as CSV"

BINARY = {
    rb"\x1f\x8b|BZh[1-9]1AY&SY|\xfd7zXZ\0": "packed twice; unpack it once",
    rb"PK\x03\x04": f"a zip archive, or an Excel or NumPy .npz file; {_UNPACK}, or {_EXPORT}",
    rb"\xd0\xcf\x11\xe0": f"an Excel file; {_EXPORT}",
    rb"(?s:.{257})ustar[\0 ]": f"a tar archive; {_UNPACK}",
    rb"\x28\xb5\x2f\xfd": f"a Zstandard file; {_UNPACK}",
    rb"7z\xbc\xaf": f"a 7-Zip archive; {_UNPACK}",
    rb"Rar!\x1a": f"a RAR archive; {_UNPACK}",
    rb"%PDF": "a PDF file, which holds no graph",
    rb"\x89PNG|\xff\xd8\xff": "a picture, which holds no graph",
    rb"\x80[\x02-\x05][\x95c(\]}]": "a pickle, not a text file, and pickles are never read",
    rb"x[\x01\x9c\xda]": "packed by zlib, as Sage's .sobj pickles are; save graph6 or sparse6",
    rb"MATLAB 5|\x89HDF": "a MATLAB or HDF5 file; save the matrix as Matrix Market",
    rb"PAR1\x15|ARROW1\0": f"a Parquet or Feather file; {_EXPORT}",
    rb"RD[AX][23]\n|X\n\0\0\0": f"an R data file; {_EXPORT}",
    rb">>edge_code": "plantri's edge_code; write planar_code",
    rb">>(?:writegraph|embed_code|shortcode)": "a format of CaGe or GENREG; write multicode",
}

_EDGES = "save a list of edges"
_SIGNED = {
    r"LEDA\.GRAPH": f"LEDA's format; {_EDGES}",
    r"(?:\w+\s*:=\s*)?(?:Multi)?(?:Graph|Digraph)\s*<": f"Magma's syntax; {_EDGES}",
    r"(?:\w+\s*:=\s*\[?\s*)?rec\(": f"GAP's syntax; {_EDGES}",
    r"(?i:DL[\s,]+N\s*=|DL\s*\n\s*N\s*=)": f"UCINET's DL format; {_EDGES}",
    r"NAME\s*:.*\n(?:COMMENT.*\n)*TYPE\s*:": f"TSPLIB's format; {_EDGES}",
    r"33D32945|SECTION (?:Graph|Comment)": f"SteinLib's format; {_EDGES}",
    r"\(tlp ": "Tulip's format; export GraphML",
    r"(?i:nodedef>)": "GDF; export GEXF or GraphML",
    r"(?:c\b.*\n)*p (?:sp|min|asn|cnf|hs|ocr) [0-9]": "a DIMACS or PACE problem of another kind",
    r"(?:c\b.*\n)*s td [0-9]": "a tree decomposition in PACE's format, not a graph",
    r"(?:.*\n)*?\\(?:begin\{tikzpicture\}|tikz\b)": f"a TikZ drawing; {_EDGES}",
    r"(?:flowchart|graph) (?:TD|TB|BT|LR|RL);?\n(?!\s*\{)": f"a Mermaid diagram; {_EDGES}",
    r"(?:<.*[sS]parse.*\n.*\n(?:.*Coords.*\n)?)?(?:\([0-9]+, ?[0-9]+\)\s+-?[0-9.]+(?:\n|$)){2}": (
        "a sparse matrix as MATLAB or SciPy prints it; save it as Matrix Market"
    ),
    r"Graph [0-9]+ has [0-9]+ vertices": "listg's summary, which lists no edges",
    r"[;&][?-~]+(?:\n|$)|>>digraph6": (
        "digraph6, which is directed, or incremental sparse6, which nauty's copyg converts"
    ),
}


def _signed(document: Document) -> str | None:
    start = "\n".join(line[:200] for _, line in without_remarks(document.head[:12]))
    return next((name for sign, name in _SIGNED.items() if re.match(sign, start)), None)


def _other_xml(document: Document) -> str | None:
    tag = root_tag(document.opening)
    is_xml = tag and re.search(r"<\?xml|</|/>", document.opening)
    return f"XML with the root <{tag}>, which is neither GraphML nor GEXF" if is_xml else None


def _multiline_adjacency(document: Document) -> str | None:
    is_listed = any(re.fullmatch(r"(?:\S+|\(.*\)) \{.*\}", line) for _, line in document.head[:10])
    is_counted = document.head and re.fullmatch(r".* [0-9]+", document.head[0][1])
    is_long = NETWORKX_COMMENT.search(document.opening) or len(document.head) > 2
    if is_counted and is_listed and is_long:
        return "NetworkX's multiline adjacency list; use write_adjlist or write_edgelist"
    return None


def trivial_graph_format(document: Document, options: Options) -> str | None:
    """Nodes, a line "#", and edges between them."""
    if "\n#" not in document.text:
        return None
    nodes: dict[str, list[str]] = {}
    lines = document.peek()
    for _, line in takewhile(lambda line: line[1].strip() != "#", lines):
        if words := line.split():
            if words[0] in nodes or words[0].startswith(COMMENT):
                return None
            nodes[words[0]] = words[1:]
    ends = {word for _, line in content(lines) for word in line.split()[:2]} if nodes else set()
    are_edges = all(rest and rest[0] in nodes and rest[0] != id for id, rest in nodes.items())
    is_tgf = ends and ends <= nodes.keys() and not are_edges
    return "the Trivial Graph Format (TGF); export GraphML" if is_tgf else None


def _lgl(document: Document) -> str | None:
    lines = [line.split() for line in document.opening.split("\n")[:-1] if line.strip()]
    heads = {words[1] for words in lines if words[0] == "#" and len(words) == 2}
    rest = [words for words in lines if words[0][0] != "#"]
    if lines and lines[0][0] == "#" and len(lines[0]) == 2 and rest:
        is_bare = all(len(words) == 1 and not is_valid(words[0]) for words in rest)
        is_weighted = len(heads) > 1 and all(len(words) == 2 for words in rest)
        if is_bare or (is_weighted and not heads.isdisjoint(words[0] for words in rest)):
            return "the LGL format; write NCOL, which is a list of edges"
    return None


def _metis(document: Document) -> str | None:
    """N M, and then N lists that name each edge from both ends."""
    first = document.head[0][1].split() if document.head else []
    if len(first) not in (2, 3, 4) or not all(map(is_count, first)) or int(first[0]) < 3:
        return None
    n, m, code = int(first[0]), int(first[1]), first[2].zfill(3) if first[2:] else "000"
    lines = list(islice(document.peek_content(), 1, n + 2)) if n - 1 <= m <= MAX_EDGES else []
    if code.strip("01") or len(lines) != n:
        return None
    skipped = (code[-3] == "1") + (code[-2] == "1") * int((first[3:] or ["1"])[0])
    lists = [line.split()[skipped :: 1 + (code[-1] == "1")] for _, line in lines]
    arcs = {(str(u), v) for u, around in enumerate(lists, 1) for v in around}
    if len(arcs) == 2 * m and all((v, u) in arcs for u, v in arcs):
        return f"METIS's format; {_EDGES}"
    return None


def _nauty_text(document: Document) -> str | None:
    rows = [line.split() for _, line in without_remarks(document.head)]
    if not rows or not all(len(row) > 3 and all(map(is_count, row)) for row in rows):
        return None
    lengths: dict[str, Callable[[int, int], int]] = {
        "directg, whose graphs are directed": lambda n, m: 2 + 2 * m,
        "vcolg, whose graphs are coloured": lambda n, m: 2 + n + 2 * m,
        "multig -G; use -T": lambda n, m: 3 + 3 * m,
        "multig -A; use -T": lambda n, m: 1 + n * (n + 1) // 2,
    }
    for name, length in lengths.items():
        if all(int(row[0]) > 1 and len(row) == length(int(row[0]), int(row[1])) for row in rows):
            return f"the text of nauty's {name}"
    return None


def _annotated_graph6(document: Document) -> str | None:
    firsts = [re.split(r"[\s,;]", line, maxsplit=1) for _, line in document.head]
    codes = [words[0] for words in firsts[len(firsts) > 2 :] if len(words) > 1]
    are_codes = 2 * len(codes) > len(firsts) and all(map(is_valid, codes))
    if are_codes and len(set(codes)) == len(codes) and re.search(r"[?@~^`\\{}]", "".join(codes)):
        return "graph6 with more columns beside it; keep the first column alone"
    return None


def triangle(document: Document, options: Options) -> str | None:
    rows = [row for _, line in document.head if all(map(is_number, row := loose_words(line)))]
    lengths, steps = list(map(len, rows)), [*range(1, len(rows) + 1)]
    if len(rows) < max(3, len(document.head) - 1) or ", order " in document.head[0][1]:  # showg's
        return None
    what = "one triangle of a matrix; write both halves, or for lists say --format adjacency"
    return what if steps in (lengths, lengths[::-1]) else None


def marked(document: Document, options: Options) -> str | None:
    """What a signature says the text is."""
    return _signed(document) or _other_xml(document) or _multiline_adjacency(document)


def shaped(document: Document, options: Options) -> str | None:
    """What the shape of its rows says the text is, though they might pass for edges or a matrix."""
    tests = (_lgl, _metis, _nauty_text, _annotated_graph6)
    return next(filter(None, (test(document) for test in tests)), None)
