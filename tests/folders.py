"""Department folders to edit and read back."""

import csv
import io
from pathlib import Path

import openpyxl
import pytest

from storage.folder import BadDepartment, load_department, write_template


class Folder:
    """A template's folder. The methods that change it return it, so that they chain."""

    def __init__(self, path: Path, template="general"):
        self.path = path
        write_template(path, template)

    def text(self, file):
        return (self.path / file).read_text(encoding="utf-8")

    def rows(self, file):
        return list(csv.reader(io.StringIO(self.text(file))))

    def write(self, file, content):
        (self.path / file).write_bytes(content.encode() if isinstance(content, str) else content)
        return self

    def replace(self, file, old, new):
        assert old in self.text(file)
        return self.write(file, self.text(file).replace(old, new, 1))

    def append(self, file, text):
        return self.write(file, self.text(file) + text + "\n")

    def policy(self, text):
        """A policy of these lines alone, which start on line 2."""
        return self.write("policy.toml", f'timezone = "America/Chicago"\n{text}\n')

    def cell(self, file, line, column, value):
        rows = self.rows(file)
        if column not in rows[0]:
            rows = [[*row, "" if at else column] for at, row in enumerate(rows)]
        rows[line - 1][rows[0].index(column)] = value
        return self.write(file, delimited(rows))

    def workbook(self, name, **tabs):
        (self.path / f"{name}.csv").unlink(missing_ok=True)
        return self.write(f"{name}.xlsx", workbook(**tabs))

    def load(self, warn=None):
        return load_department(self.path, warn)

    def refusal(self):
        with pytest.raises(BadDepartment) as refused:
            self.load()
        return str(refused.value)


def delimited(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n", **dialect).writerows(rows)
    return text.getvalue()


def workbook(merge=None, **tabs):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in tabs.items():
        tab = book.create_sheet(name)
        for row in rows:
            tab.append(row)
        if merge:
            tab.merge_cells(merge)
    book.save(saved)
    return saved.getvalue()


def facts(department):
    return department.policy, department.stations, department.units, department.people
