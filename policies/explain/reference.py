"""docs/policy-reference.md, from the schema's own docstrings."""

import inspect
import json
from collections.abc import Iterator
from datetime import time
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

This page is generated from the schema in `policies/policy/`:
`python -m policies.explain.reference > docs/policy-reference.md`.
"""
_PLAIN = {str: "text", int: "whole number", float: "number", bool: "true or false", time: "time of day"}
_BOUNDS = {"gt": "above", "ge": "at least", "le": "at most"}


def reference() -> str:
    services = _kind(get_args(keys_of(Policy)["coverage"])[0])
    opening = _OPENING.format(services=services, alerts=", ".join(ALERT_PHRASES), blanks=braced(ALERT_BLANKS))
    return "\n".join((opening, *_table(Policy, "", "Top of the file", "", False)))


def _table(table: type[Section], path: str, heading: str, about: str, optional: bool) -> Iterator[str]:
    marks = ["*Optional.*"] * optional + ["*Cited.*"] * issubclass(table, Rule)
    own = inspect.cleandoc(table.__doc__ or "") if path else ""
    yield from (f"## {heading}", "")
    if text := " ".join(filter(None, (*marks, about, own))):
        yield from (text, "")
    kinds = {key: kind for key, kind in keys_of(table).items() if key != "clause"}
    inner = {key: found for key, kind in kinds.items() if (found := _inner_table(kind, f"{path}.{key}".lstrip(".")))}
    if rows := [_row(key, kind, table.model_fields[key]) for key, kind in kinds.items() if key not in inner]:
        yield from ("| key | value | default | meaning |", "|---|---|---|---|", *rows, "")
    for key, (inner_table, inner_path, repeats) in inner.items():
        field = table.model_fields[key]
        title = f"`[[{inner_path}]]`" if repeats else f"`[{inner_path}]`"
        about, default = field.description or "", field.get_default(call_default_factory=True)
        if isinstance(default, dict) and default:
            about += f" Default: {_written(default)}."
        yield from _table(inner_table, inner_path, title, about, default is None)


def _inner_table(kind: Any, path: str, repeats: bool = False) -> tuple[type[Section], str, bool] | None:
    if get_origin(kind) is tuple:
        return _inner_table(get_args(kind)[0], path, repeats=True)
    if get_origin(kind) is dict:
        key, value = get_args(kind)
        return _inner_table(value, f"{path}.{'NAME' if bare(key) is str else key.__name__.upper()}")
    return (kind, path, repeats) if is_table(kind) else None


def _row(key: str, kind: Any, field: FieldInfo) -> str:
    default = "required" if field.is_required() else _written(field.get_default(call_default_factory=True))
    meaning = " ".join((field.description or "").split())
    return f"| `{key}` | {_kind(kind)}{_bounds(kind, field)} | {default} | {meaning} |"


def _kind(kind: Any) -> str:
    if kind in (StationId, Channel):
        return "station" if kind == StationId else "channel"
    kind = bare(kind)
    if get_origin(kind) is tuple:
        return f"list of {_kind(get_args(kind)[0])}"
    if get_origin(kind) is dict:
        return "table from {} to {}".format(*map(_kind, get_args(kind)))
    if get_origin(kind) is Literal or issubclass(kind, Enum):
        return ", ".join(f"`{choice}`" for choice in get_args(kind) or kind)
    return _PLAIN[kind]


def _bounds(kind: Any, field: FieldInfo) -> str:
    if bare(kind) not in (int, float):
        return ""
    limits = {name: getattr(limit, name) for limit in field.metadata for name in _BOUNDS if hasattr(limit, name)}
    # A year's worth of minutes only catches slips, and is no use to the reader.
    return "".join(f", {_BOUNDS[name]} {limits[name]:g}" for name in _BOUNDS if limits.get(name, 10**5) < 10**5)


def _written(value: object) -> str:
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
