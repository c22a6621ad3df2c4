"""What all of a replay's texts share."""

from collections.abc import Iterator

Table = list[
    list[str]
]  # the first row is its header, and the first cell of each row is its label. No figures: a heading


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def table_lines(table: Table) -> Iterator[str]:
    (header, *headings), *rows = table
    cells = [[header, *headings], *([f"  {label}", *figures] for label, *figures in rows)]
    first, *widths = (max(map(len, column)) for column in zip(*cells, strict=True))
    for label, *figures in cells:
        columns = (cell.rjust(width + 3) for cell, width in zip(figures, widths, strict=True))
        yield (label.ljust(first) + "".join(columns)).rstrip()
