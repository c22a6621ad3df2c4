"""HTML as the text that it shows: a line for each row or paragraph, and a tab between cells."""

import re
from html.parser import HTMLParser

DEEPEST = 200
_BLOCKS = frozenset({"p", "div", "li", "ul", "ol", "dl", "dt", "pre", "hr", "blockquote", "h1", "h2", "h3", "h4", "h5"})
_NESTING = frozenset({"div", "table", "blockquote", "ul", "ol"})
_UNSEEN = frozenset({"style", "script", "title"})
_SPACE = re.compile(r"\s+")


class TooDeep(Exception):
    pass


def text_of(html: str) -> str:
    page = _Page()
    # Never closed: at the end of its input the parser retries each unfinished tag, which takes quadratic time.
    page.feed(html.replace("<![", "<!") + "<br>")
    while page.tables:
        page.end_table()
    return "".join(page.outside)


class _Table:
    def __init__(self) -> None:
        self.rows: list[str] = []
        self.cells: list[list[str]] = []

    def end_row(self) -> None:
        cells = ["".join(cell).strip(" \n") for cell in self.cells]
        # A line break inside a cell would put the cells after it on another row.
        flat = [cell + "\n" if "\t" in cell else ", ".join(cell.split("\n")) + "\t" for cell in cells[:-1]]
        if any(cells):
            self.rows.append("".join(flat) + cells[-1])
        self.cells = []


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.outside: list[str] = []
        self.tables: list[_Table] = []
        self._depth = 0
        self._unseen = self._preformatted = False

    def handle_starttag(self, tag: str, attrs: object) -> None:
        self._depth += tag in _NESTING
        if max(self._depth, len(self.tables)) > DEEPEST:
            raise TooDeep
        self._unseen = tag in _UNSEEN
        self._preformatted |= tag == "pre"
        if tag == "table":
            self.tables.append(_Table())
        elif tag == "tr" and self.tables:
            self.tables[-1].end_row()
        elif tag in ("td", "th") and self.tables:
            self.tables[-1].cells.append([])
        elif tag == "br":
            self._text.append("\n")
        elif tag in _BLOCKS or tag == "dd":
            self._new_line()

    def handle_endtag(self, tag: str) -> None:
        self._depth = max(0, self._depth - (tag in _NESTING))
        self._unseen = False
        self._preformatted &= tag != "pre"
        if tag == "table" and self.tables:
            self.end_table()
        elif tag in _BLOCKS:
            self._new_line()

    def handle_data(self, data: str) -> None:
        if self._preformatted:
            self._text.append(data)
        elif not self._unseen:
            shown = "\xa0".join(_SPACE.sub(" ", piece) for piece in data.split("\xa0"))
            if shown := shown.lstrip(" ") if self._at_line_start or self._text[-1].endswith(" ") else shown:
                self._text.append(shown.replace("\xa0", " "))

    def end_table(self) -> None:
        table = self.tables.pop()
        table.end_row()
        self._new_line()
        self._text.append("\n".join(table.rows) + "\n")

    @property
    def _text(self) -> list[str]:
        return next((table.cells[-1] for table in reversed(self.tables) if table.cells), self.outside)

    @property
    def _at_line_start(self) -> bool:
        return not self._text or self._text[-1].endswith("\n")

    def _new_line(self) -> None:
        if not self._at_line_start:
            self._text.append("\n")
