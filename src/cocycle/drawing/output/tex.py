"""Text for pdflatex, with nothing in it left active."""

import unicodedata

_SYMBOLS = {
    **{c: "\\" + c for c in "#$%&"},
    **{c: rf"{{\ttfamily\char{ord(c)}}}" for c in '\\{}_^~"'},
    **{c: f"${c}$" for c in "<>|"},
    "-": "-{}",
    "`": "{}`{}",
    "'": "'{}",
    "−": "$-$",
    "≈": r"$\approx$",
    "≥": r"$\geq$",
    "…": r"\dots{}",
    "ß": r"\ss{}",
    "ø": r"\o{}",
}
_COMBINING = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327"
_ACCENTS = dict(zip(_COMBINING, "`'^~=u.\"rHvc", strict=True))
_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"


def escaped(text: str) -> str:
    return "".join(map(_character, text))


def _character(c: str) -> str:
    if c in _SYMBOLS or c.isascii():
        return _SYMBOLS.get(c, c)
    if c in _GREEK:
        name = unicodedata.name(c).split()[-1].replace("LAMDA", "LAMBDA").lower()
        return f"$\\{name.title() if c.isupper() else name}$"
    base, *marks = list(unicodedata.normalize("NFD", c))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return f"U+{ord(c):04X}"
