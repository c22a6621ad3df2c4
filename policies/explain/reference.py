"""docs/policy-reference.md, from the schema's own docstrings."""

import inspect
import json
from collections.abc import Iterator
from datetime import date, time
from enum import Enum
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from policies.checks.references import ALERT_BLANKS, ALERT_PHRASES, braced
from policies.checks.schema import bare, is_table, keys_of
from policies.explain.phrases import clock
from policies.settings import Policy
from policies.settings.fields import Channel, Rule, Section, StationId

_OPENING = """\
# Policy reference

Every key of `policy.toml`. Only `timezone` is required, and `watchdesk check` reads the result back after an edit.
[setup.md](setup.md) shows how to edit the file, and [clauses.md](clauses.md) how five written policies map to it.

- Text and times of day go in quotes (`"0800"`), and lists in square brackets (`[1, 2, "C47"]`).
- A heading with `NAME` is written once for each name of your choice, and one with `SERVICE` once for each of
  {services}.
- A heading in double brackets is repeated for each entry. A short list of entries may also stand on one line:
  `steps = [{{ role = "chief" }}]`.
- A table marked *optional* is off until its heading is written.
- A table marked *cited* takes `clause = "..."`: the clause of your written policy, which messages then cite.
- `[wording.TABLE]` replaces phrases of [wording.toml](../policies/wording.toml), and may use the blanks in braces that
  each has there. The transfer alerts ({alerts}) may use {blanks}.

This page is generated from the schema in `policies/settings/`:
`python -m policies.explain.reference > docs/policy-reference.md`.
"""
_TYPE_NAMES = {
    str: "text",
    int: "whole number",
    float: "number",
    bool: "true or false",
    time: "time of day",
    date: "date",
}
_BOUND_WORDS = {"gt": "above", "ge": "at least", "le": "at most"}


def reference() -> str:
    services = _type_text(get_args(keys_of(Policy)["coverage"])[0])
    opening = _OPENING.format(services=services, alerts=", ".join(ALERT_PHRASES), blanks=braced(ALERT_BLANKS))
    return "\n".join((opening, *_table(Policy, "", "Top of the file", "", False)))


def _table(table: type[Section], path: str, heading: str, about: str, optional: bool) -> Iterator[str]:
    marks = ["*Optional.*"] * optional + ["*Cited.*"] * issubclass(table, Rule)
    yield from (f"## {heading}", "")
    if text := " ".join(filter(None, (*marks, about))):
        yield from (text, "")
    kinds = {key: kind for key, kind in keys_of(table).items() if key != "clause"}
    inner = {key: found for key, kind in kinds.items() if (found := _inner_table(kind, f"{path}.{key}".lstrip(".")))}
    if rows := [_row(table, key, kind) for key, kind in kinds.items() if key not in inner]:
        yield from ("| key | value | default | meaning |", "|---|---|---|---|", *rows, "")
    for key, (inner_table, inner_path, repeats) in inner.items():
        field = table.model_fields[key]
        title = f"`[[{inner_path}]]`" if repeats else f"`[{inner_path}]`"
        about, default = _about_table(field, inner_table), field.get_default(call_default_factory=True)
        if isinstance(default, dict) and default:
            about += f" Default: {_default_text(default)}."
        yield from _table(inner_table, inner_path, title, about, default is None)


def _about_table(field: FieldInfo, table: type[Section]) -> str:
    """One description, never two. The key's wins, since a class may serve several keys."""
    return _one_line(field.description or table.__doc__)


def _about_key(table: type[Section], key: str) -> str:
    """An inherited description is about another table, so it is left blank, which fails the docs' tests."""
    return _one_line(table.model_fields[key].description) if key in inspect.get_annotations(table) else ""


def _one_line(docstring: str | None) -> str:
    return " ".join((docstring or "").split())


def _inner_table(kind: Any, path: str, repeats: bool = False) -> tuple[type[Section], str, bool] | None:
    if get_origin(kind) is tuple:
        return _inner_table(get_args(kind)[0], path, repeats=True)
    if get_origin(kind) is dict:
        key, value = get_args(kind)
        return _inner_table(value, f"{path}.{'NAME' if bare(key) is str else key.__name__.upper()}")
    return (kind, path, repeats) if is_table(kind) else None


def _row(table: type[Section], key: str, kind: Any) -> str:
    field = table.model_fields[key]
    default = "required" if field.is_required() else _default_text(field.get_default(call_default_factory=True))
    return f"| `{key}` | {_type_text(kind)}{_bounds(kind, field)} | {default} | {_about_key(table, key)} |"


def _type_text(kind: Any) -> str:
    if kind in (StationId, Channel):
        return "station" if kind == StationId else "channel"
    kind = bare(kind)
    if get_origin(kind) is tuple:
        return f"list of {_type_text(get_args(kind)[0])}"
    if get_origin(kind) is dict:
        return "table from {} to {}".format(*map(_type_text, get_args(kind)))
    if get_origin(kind) is Literal or issubclass(kind, Enum):
        return ", ".join(f"`{choice}`" for choice in get_args(kind) or kind)
    return _TYPE_NAMES[kind]


def _bounds(kind: Any, field: FieldInfo) -> str:
    if bare(kind) not in (int, float):
        return ""
    limits = {name: getattr(limit, name) for limit in field.metadata for name in _BOUND_WORDS if hasattr(limit, name)}
    # The limit of a year's worth of minutes is there to catch typing mistakes, so the page leaves it out.
    return "".join(
        f", {_BOUND_WORDS[name]} {limits[name]:g}" for name in _BOUND_WORDS if limits.get(name, 10**5) < 10**5
    )


def _default_text(value: object) -> str:
    return "none" if value in (None, "", (), {}) else f"`{_toml(value)}`"


def _toml(value: object) -> str:
    if isinstance(value, Section):
        value = value.model_dump(exclude_unset=True)
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_toml(inner)}" for key, inner in value.items()) + " }"
    if isinstance(value, tuple):
        return f"[{', '.join(map(_toml, value))}]"
    return json.dumps(value, default=clock)


if __name__ == "__main__":
    print(reference(), end="")
