"""The values in a roster's cells, as people write them."""

import re
import unicodedata
from collections.abc import Mapping
from typing import TypeVar

from policies.checks.findings import choose_from

T = TypeVar("T")

_MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
_DATE = re.compile(
    rf"\d\d?[-/. ]+(?i:{_MONTH})([-/ ]\d+)?|{_MONTH}-\d\d|\d\d?/\d\d?/\d\d|"
    r"(\d\d?[-/.]\d\d?[-/.](19|20)\d\d|(19|20)\d\d[-/]\d\d?[-/]\d\d?)([ T]\d\d?:.*)?"
)
_NUMBER = r"\d+(?:[.,]\d*)?"
_DEGREES = re.compile(
    rf"({_NUMBER}(?:e[-+]?\d\d?)?)(?: ?[°o˚] ?(?:({_NUMBER}) ?['′’] ?(?:({_NUMBER}) ?(?:[\"”]|''|′′))?)?)?"
)
_INVISIBLE = re.compile("\x1b\\[[0-9;]*m|[\0-\x08\x0e-\x1f\x7f-\x84\x86-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060]")


class BadCell(ValueError):
    """`fault` continues a sentence that starts with the column and its value."""

    def __init__(self, fault: str, fix: str) -> None:
        super().__init__(fault)
        self.fault, self.fix = fault, fix


def tidy(text: str) -> str:
    """Without invisible characters, odd spaces, or the ="01" that stops a spreadsheet converting a value."""
    text = " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def folded(text: str) -> str:
    """For comparing: no case, no full-width letters, and one kind of dash."""
    return re.sub("[‐-―−]", "-", unicodedata.normalize("NFKC", text).casefold())


def words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", folded(text)))


def means_nothing(text: str) -> bool:
    return folded(text) in ("", "-", "--", "n/a", "na", "none", "null")


def looks_like_a_date(text: str) -> bool:
    return bool(_DATE.fullmatch(text))


def plain_number(text: str) -> str:
    """12 for the 12.0 or 1.2E+01 of a spreadsheet. Any other text is left alone."""
    number = unicodedata.normalize("NFKC", text)
    if re.fullmatch(r"\d+([.,]0+)?", number):
        return re.split("[.,]", number)[0]
    if re.fullmatch(r"\d([.,]\d+)?[eE]\+0?\d", number) and (value := float(number.replace(",", "."))).is_integer():
        return str(int(value))
    return text


def keyword(text: str, meanings: Mapping[T, str]) -> T:
    """The value whose words include this one. The first of each value's words is the one to suggest."""
    for value, spellings in meanings.items():
        if words(plain_number(text)) in map(words, spellings.split(", ")):
            return value
    raise BadCell("is not understood", choose_from(text, (each.split(", ")[0] for each in meanings.values())))


def yes_or_no(text: str) -> bool:
    return text in ("✓", "✔", "☑", "✅") or keyword(text, {True: "yes, y, true, t, 1, x", False: "no, n, false, f, 0"})


def head_count(text: str) -> int:
    if not re.fullmatch(r"\d{1,2}", number := plain_number(text)):
        raise BadCell("is not a number of people", "Write a whole number, such as 4, or leave it blank.")
    return int(number)


def degrees(text: str) -> float:
    """-76.72 from "-76,72", "76.72 W", "(76.72)" or "76° 43' 12" W"."""
    found = re.fullmatch(r"([-+(nsew]?) ?(\d.*?) ?([-)nsew]?)", folded(text))
    parts = found and _DEGREES.fullmatch(found[2])
    if found and parts:
        value = sum(float(part.replace(",", ".")) / 60**at for at, part in enumerate(parts.groups()) if part)
        if value <= 180:
            return -value if set(found[1] + found[3]) & set("-(sw") else value
    raise BadCell("is not a coordinate", "Write decimal degrees, such as 39.21 or -76.72.")


def phone(text: str) -> str:
    """In E.164. A number with no country code is North American."""
    number = re.sub(r"^tel:|^'|\(0\)| ?,? ?(x|ext\.?|extension) ?\d+$| ?\(?(cell|mobile)\)?$", "", folded(text))
    if re.fullmatch(r"\d[.,]\d+e\+\d+", number):
        raise BadCell("lost its digits in a spreadsheet", "Format the column as text and type the number again.")
    digits = re.sub(r"[-. ()/]", "", plain_number(number))
    if home := re.fullmatch(r"(?:\+?1|001)?([2-9][0-9]{9})", digits):
        return f"+1{home[1]}"
    if abroad := re.fullmatch(r"(?:\+|00|011)([2-9][0-9]{6,14})", digits):
        return f"+{abroad[1]}"
    raise BadCell("is not a whole phone number", "Write one number, such as 410-555-0100 or +44 7700 900123.")
