"""A message's text as lines, labels, tables and fields."""

import csv
import re
from collections.abc import Iterator

from policies.mail.looks import LABEL, pattern
from policies.mail.vocabulary import OTHER_PARTY, words_in

LONGEST_LINE = 4000
MOST_LABELS = 200
WRAPPED_AT = 60  # a line as long as this may have been broken by a mail program
_RULED = re.compile(r"[\s=_*+|-]*")
_CELL = re.compile(r"\S+(?: \S+)*")
_VALUE_END = re.compile(rf"\t|   |  {LABEL}")


def lines_of(text: str) -> list[str]:
    """Those that hold something."""
    return [line[:LONGEST_LINE] for line in text.split("\n") if not _RULED.fullmatch(line)]


def unwrapped(text: str) -> str:
    lines = text.split("\n")
    broken = [
        len(line) >= WRAPPED_AT and bool(after.strip()) for line, after in zip(lines, [*lines[1:], ""], strict=True)
    ]
    return "".join(line.rstrip() + " " if cut else line + "\n" for line, cut in zip(lines, broken, strict=True))[:-1]


def is_one_line(text: str) -> bool:
    """Whether its first paragraph is one line, perhaps broken, and not set in columns."""
    paragraph = text.partition("\n\n")[0]
    return "\n" not in unwrapped(paragraph) and not re.search(r"\t|\S {3}", paragraph)


def labelled(label: str, text: str) -> list[re.Match[str]]:
    """Where a label stands. "Address:" at the start of a line or a cell is never the end of "Contact Address:"."""
    first, others = [], []
    for count, found in enumerate(pattern(label, {}).finditer(text)):
        lead = text[max(0, found.start() - 20) : found.start()].rpartition("\n")[2]
        if label[-1].isalnum() and not re.match(r" ?(?:[\t\n|]|$)|  ", text[found.end() : found.end() + 2]):
            continue  # with no colon, only a whole cell is a label
        if not lead.strip(" *-") or lead.endswith(("\t", "  ", "|", "| ")):
            first.append(found)
        elif not OTHER_PARTY.intersection(words_in(lead)[-1:]) or not lead.endswith(" "):
            others.append(found)
        if count > MOST_LABELS:
            break
    return first or others


def rest_of_line(text: str, start: int) -> str:
    return text[start : start + LONGEST_LINE].partition("\n")[0]


def value_after(text: str, start: int) -> str:
    """To the end of the line or the cell."""
    return _VALUE_END.split(rest_of_line(text, start).lstrip(" \t|").removeprefix("\t"), maxsplit=1)[0]


def lines_below(text: str, start: int) -> Iterator[str]:
    """The lines after the one that holds `start`, blank ones too, less those that are only ruled."""
    end = text.find("\n", start)
    while end >= 0:
        start, end = end + 1, text.find("\n", end + 1)
        line = text[start : end if end >= 0 else None][:LONGEST_LINE]
        if not line.strip() or not _RULED.fullmatch(line):
            yield line


def column_under(heading: re.Match[str]) -> Iterator[tuple[str, str]]:
    """Each row below a heading, with its cell in that column."""
    text = heading.string
    line_start = text.rfind("\n", 0, heading.start()) + 1
    head, at = rest_of_line(text, line_start), heading.start() - line_start
    divider = next((mark for mark in "\t|" if mark in head), None)
    width = len(heading[0])
    following = _CELL.search(head, at + width)
    for row in lines_below(text, heading.start()):
        if divider:
            cells = row.split(divider)[head.count(divider, 0, at) :]
            yield row, cells[0].strip() if cells else ""
        elif head.strip() == heading[0]:
            yield row, row.strip()
        else:
            start = at
            while 0 < start < len(row) and at - start < 4 and row[start] != " " != row[start - 1]:
                start -= 1  # a value that is set to the right may begin before its heading
            yield row, row[start : following.start() if following else None].strip().partition("  ")[0]


def fields_of(text: str, separator: str) -> list[str]:
    """The fields of the line that has most of them. A separator of "\\n" makes each line a field."""
    if separator == "\n":
        return [line.strip() for line in text.split("\n")[:MOST_LABELS]]
    mark = separator.strip(" ")
    spaced = rf"(?<!\S){re.escape(mark)}(?!\S)" if mark else " {2,}"
    divider = re.compile(re.escape(mark) if mark == separator else spaced)
    line = max(lines_of(text) or [""], key=lambda line: len(divider.findall(line)))
    if len(separator) == 1 and separator not in '"\r' and re.search(rf'(?:^|{re.escape(separator)}) ?"', line):
        return [field.strip() for field in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]
    return [field.strip() for field in divider.split(line)]
