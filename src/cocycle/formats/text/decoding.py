"""From bytes to clean text."""

import codecs
import re
import unicodedata

from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import FormatError, InputError

GUESSED = "cp1252"
"""What text is taken to be when it is not UTF-8, and has no mark."""

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_UTF8_SEQUENCE = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xf4][\x80-\xbf]{2}")
_XML_ENCODING = rb"<\?xml[^>]{0,200}?encoding=[\"']((?:iso|windows|cp|latin)[\w-]{1,20})"
_LOOKALIKES = str.maketrans("\u00a0０１２３４５６７８９", " 0123456789", "\ufeff\u200b")


def marked_encoding(start: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if start.startswith(mark)), None)


def sniff_encoding(start: bytes) -> str | None:
    """What the first bytes announce. None means UTF-8, or failing that Windows-1252."""
    if encoding := marked_encoding(start):
        return encoding
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if 8 * abs(even - odd) > len(start):  # UTF-16 without its mark has a zero in most pairs
        return "utf-16-be" if even > odd else "utf-16-le"
    if even + odd:
        raise FormatError("this is not a text file")
    declared = re.match(_XML_ENCODING, start, re.I)
    return declared[1].decode() if declared else None


def likely_encoding(data: bytes) -> str:
    """With sequences of UTF-8 in it, a file that is not UTF-8 is damaged, and not Windows-1252."""
    return "utf-8" if data.isascii() or _UTF8_SEQUENCE.search(data) else GUESSED


def unknown_encoding(encoding: str) -> InputError:
    return InputError(f"there is no text encoding {brief(encoding)}")


def decode(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        raise unknown_encoding(encoding) from None
    except ValueError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        advice = "name its encoding with --encoding"
        raise FormatError(f"line {line}: it is not {encoding} text; {advice}") from None


def tidy(text: str) -> str:
    """One kind of line end, and none of the look-alikes that editors and web pages put in."""
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_LOOKALIKES))
    return re.sub(r"(?m)^```[a-z0-9]*[ \t]*$", "", text) if "```" in text else text  # Markdown
