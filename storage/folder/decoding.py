"""Bytes to text, for files saved by Notepad, Excel or an old export."""

import codecs
import re
from contextlib import suppress

from policies.checks.findings import Severity, quoted
from storage.folder.problems import BadFile, Problem

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "cp949", "gbk", "cp950"]
_STRAY = re.compile("[\udc80-\udcff]")
_CODE_FENCE = re.compile(r"^```\w*$", re.MULTILINE)
_SAVE = 'Save it as UTF-8 (in a spreadsheet, "CSV UTF-8")'


def decode(data: bytes, file: str) -> tuple[str, list[Problem]]:
    """The text with plain line ends, and a warning if its encoding had to be guessed."""
    data = data.removeprefix(codecs.BOM_UTF8)
    if data.startswith((b"%PDF", b"{\\rtf", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b", b"PK\x03\x04", b"\xd0\xcf\x11")):
        raise BadFile(file, "This is not a plain text file.", f"{_SAVE}.")
    if wide := _wide_encoding(data):
        try:
            return _plain(data.decode(wide)), []
        except UnicodeDecodeError:
            raise BadFile(file, "The file is cut short or damaged.", f"{_SAVE}.") from None
    with suppress(UnicodeDecodeError):
        return _plain(data.decode()), []
    text, guess = _guess(data)
    text = _plain(text)
    line, words = next(((n, words) for n, words in enumerate(text.split("\n"), 1) if not words.isascii()), (1, ""))
    sample = next((cell for cell in re.split("[,;\t]", words) if not cell.isascii()), words)
    fault = f"The file does not say how its letters are stored. Taken as {guess}, this line has {quoted(sample)}."
    return text, [Problem(file, line, fault, f"If that is misspelt: {_SAVE}.", Severity.WARNING)]


def _wide_encoding(data: bytes) -> str | None:
    if marked := next((name for mark, name in _MARKS if data.startswith(mark)), None):
        return marked
    even, odd = data[0:400:2], data[1:400:2]
    for high, low, name in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 2 > low.count(0):
            return name
    return None


def _guess(data: bytes) -> tuple[str, str]:
    # Western text has its accents one or two at a time, which is too little for a detector to go on.
    if all(_is_utf8(run) for run in re.findall(rb"[\x80-\xff]{4,}", data)):
        mixed = data.decode(errors="surrogateescape")
        return _STRAY.sub(_western, mixed), "Windows Western (cp1252)"

    # A few Cyrillic names are also too little, but their capitals give them away.
    letters = [run.decode("cp1251", errors="replace") for run in re.findall(rb"[\x80-\xff]{2,}", data)]
    if any(map(str.istitle, letters)) and all(re.fullmatch("[А-ЯЁа-яё][а-яё]+", word) for word in letters):
        return data.decode("cp1251", errors="replace"), "code page cp1251"

    from charset_normalizer import from_bytes

    foreign = [cell for cell in re.split(rb"[,;\t\r\n]", data[:1_000_000]) if not cell.isascii()]
    best = from_bytes(b" ".join(foreign), cp_isolation=_CODE_PAGES).best()
    encoding = best.encoding if best else "cp1252"
    return data.decode(encoding, errors="replace"), f"code page {encoding}"


def _is_utf8(data: bytes) -> bool:
    return data.decode(errors="ignore").encode() == data


def _western(stray: re.Match[str]) -> str:
    return stray[0].encode(errors="surrogateescape").decode("cp1252", errors="replace")


def _plain(text: str) -> str:
    # Fixed-width exports pad with NULs, DOS ends a file with Ctrl-Z, and joined files keep their marks.
    for junk in ("\0", "\x1a", "\ufeff"):
        text = text.replace(junk, "")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    return _CODE_FENCE.sub("", text) if text.startswith("```") else text
