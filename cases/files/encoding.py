"""Reading the text of a file as people save it: UTF-8, UTF-16, or a Windows code page."""

import codecs
import re
from pathlib import Path

from cases.errors import CaseError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = {"cp1252": "Western", "cp1254": "Turkish", "cp1251": "Cyrillic"}
_TURKISH_LETTERS = set("çğıöşüÇĞİÖŞÜ".encode("cp1254"))
_ONLY_TURKISH = set("ğışĞİŞ".encode("cp1254"))  # the same bytes are Icelandic letters in the Western page
_ICELANDIC = set("áíóúæÁÍÓÚÆ".encode("cp1252"))
_WESTERN_ALONE = set("àÀéÉèÈåÅøØóöÖ\N{MULTIPLICATION SIGN}".encode("cp1252"))


def read_bytes(path: Path, limit: int) -> bytes:
    """The content of a file of at most `limit` bytes."""
    try:
        too_large = path.stat().st_size > limit
        with path.open("rb") as file:
            content = b"" if too_large else file.read(limit + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise CaseError(f"cannot be read ({reason}); check the path", source=str(path)) from None
    if too_large or len(content) > limit:
        raise CaseError(f"is larger than the limit of {limit / 2**20:g} MB; is it the right file?", source=str(path))
    return content


def decode(content: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text, and a note if its encoding had to be inferred from the letters in it."""
    notes = []
    encoding = encoding or _unicode_encoding(content)
    if encoding is None:
        encoding = _code_page(content)
        notes.append(f"The file is not UTF-8, and was read as {_CODE_PAGES[encoding]} Windows text ({encoding}).")
    try:
        text = content.decode(encoding)
    except LookupError:
        raise CaseError(f"{encoding!r} is not a known encoding; use one such as utf-8 or cp1250") from None
    except UnicodeError:
        raise CaseError(f"is not readable as {encoding} text; save it as UTF-8") from None
    if "\0" in text:
        raise CaseError("is not a text file; save it as UTF-8 text")
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a"), notes


def _unicode_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:2000]
    if start.count(0) > len(start) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeError:
        return None
    return "utf-8"


def _code_page(content: bytes) -> str:
    """Cyrillic words consist wholly of high bytes, whereas Western and Turkish ones mix them with ASCII."""
    cyrillic = latin = 0.0
    seen: set[int] = set()
    for word in set(re.findall(rb"[A-Za-z\xa8\xb8\xc0-\xff]+", content)):
        high = [byte for byte in word if byte > 127]
        seen.update(high)
        if len(word) == 1:
            cyrillic += 0.1 * bool(set(high) - _WESTERN_ALONE - _TURKISH_LETTERS)
        elif len(high) == len(word) and not _TURKISH_LETTERS.issuperset(high):
            cyrillic += len(high)
        else:
            latin += len(high)
    if cyrillic > latin:
        return "cp1251"
    return "cp1254" if len(seen & _ONLY_TURKISH) > len(seen & _ICELANDIC) else "cp1252"
