"""Find how a file's text is encoded."""

import codecs
import re
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import TextIO

from prefireplan.exchange.errors import Question
from prefireplan.exchange.limits import MEGABYTE
from prefireplan.exchange.readers.table import Table

ENCODINGS = {
    "utf-8": "UTF-8",
    "cp1252": "Windows-1252 (Western)",
    "mac_roman": "Mac Roman",
    "cp850": "DOS (code page 850)",
    "cp1250": "Windows-1250 (Central European)",
    "utf-16": "UTF-16",
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NON_ASCII_WORD = re.compile(rb"[A-Za-z0-9]{0,20}[\x80-\xff][A-Za-z0-9\x80-\xff]{0,40}")
_WORD_BREAK = re.compile("[°º½¼¾²×–—‘’“”…•®©™§\N{NO-BREAK SPACE}0-9]+")
_WESTERN_WORD = re.compile(
    "[A-ZÁÀÂÄÅÇÉÈÊËÍÎÏÑÓÔÖØÚÜ]*|(?:Ma?c)?[A-ZÁÀÂÄÅÇÉÍÎÑÓÖØÚÜ]?[a-záàâãäåæçéèêëíîïñóôõöøœúùûüß]*"
)
_MARK_INSIDE_WORD = re.compile("[a-z][°º½¼¾²‘“”…•§–—][a-z]")


def marked_encoding(start: bytes) -> str:
    """The wide encoding shown by a byte-order mark or by a zero in every other byte, if any."""
    for mark, name in _MARKS:
        if start.startswith(mark):
            return name
    even, odd = start[:400:2], start[1:400:2]
    if odd.count(0) > len(odd) * 0.7 and even.count(0) < len(even) * 0.1:
        return "utf-16-le"
    if even.count(0) > len(even) * 0.7 and odd.count(0) < len(odd) * 0.1:
        return "utf-16-be"
    return ""


def known_encoding(name: str) -> str:
    try:
        "".encode(name)
        "a".encode(name).decode(name)
    except (LookupError, ValueError):
        raise ask_for_encoding(f"“{name}” is not a text encoding.") from None
    return name


def ask_for_encoding(cause: str) -> Question:
    return Question(f"{cause} Which encoding is the file in?", "encoding", list(ENCODINGS.items()))


def guess_encoding(chunks: Iterable[bytes], table: Table) -> str:
    """UTF-8 if it all is; otherwise the code page in which its words look like words."""
    decoder = codecs.getincrementaldecoder("utf-8")()
    words: set[bytes] = set()
    is_utf8 = True
    for chunk in chunks:
        try:
            decoder.decode(chunk if is_utf8 else b"")
        except UnicodeDecodeError:
            is_utf8 = False
        if len(words) < 2_000 and not chunk.isascii():
            words.update(_NON_ASCII_WORD.findall(chunk))
    if is_utf8 and not decoder.getstate()[0]:
        return "utf-8"
    if sum(_reads_well(word, "utf-8") for word in words) > len(words) / 10:
        raise ask_for_encoding("The file mixes UTF-8 with another encoding; save it again as one.")
    fit = {
        name: sum(_reads_well(word, name) for word in words)
        for name in ("cp1252", "mac_roman", "cp850")
    }
    best = max(fit, key=fit.__getitem__)
    if fit[best] < len(words) * 0.6:
        import charset_normalizer  # slow to load, and seldom needed

        likely = charset_normalizer.from_bytes(b" ".join(sorted(words))).best()
        hint = f" It may be {likely.encoding}." if likely else ""
        raise ask_for_encoding(f"The text is not UTF-8 or a Western code page.{hint}")
    table.note(f"The text was read as {ENCODINGS[best]}. If accents look wrong, set the encoding.")
    return best


def _reads_well(word: bytes, encoding: str) -> bool:
    try:
        text = word.decode(encoding)
    except UnicodeDecodeError:
        return False
    if _MARK_INSIDE_WORD.search(text):
        return False
    return all(_WESTERN_WORD.fullmatch(part) for part in _WORD_BREAK.split(text))


def open_text(path: Path, encoding: str, table: Table) -> TextIO:
    """Open with line ends untouched and any byte-order mark skipped."""
    with path.open("rb") as file:
        encoding = marked_encoding(file.read(400)) or (encoding and known_encoding(encoding))
        file.seek(0)
        encoding = encoding or guess_encoding(iter(partial(file.read, MEGABYTE), b""), table)
    is_utf8 = codecs.lookup(encoding).name == "utf-8"
    return path.open(encoding="utf-8-sig" if is_utf8 else encoding, newline="")
