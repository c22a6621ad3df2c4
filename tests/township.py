"""The township template, with rows of its units added or replaced."""

from pathlib import Path

import policies
from tests.firehouse import Firehouse

HEADER, *ROWS = (Path(policies.__file__).parent / "templates/township/units.csv").read_text("utf-8").splitlines()


def township(*rows, template="township", **changes):
    """A row is: unit, type, station, reserve, level, crew, shares, hours, covers."""
    by_name = {row.partition(",")[0]: row for row in (*ROWS, *rows)}
    return Firehouse(template, units="\n".join((HEADER, *by_name.values())), **changes)


def cad(time, unit, status, number=None, **incident):
    facts = "".join(f', "{name}": "{value}"' for name, value in incident.items())
    call = f', "incident": {{"number": "{number}"{facts}}}' if number else ""
    return f'{time} cad {{"id": "{time} {unit} {status}", "unit": "{unit}", "status": "{status}"{call}}}'
