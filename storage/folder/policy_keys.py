"""Fits what policy.toml says to the schema and the roster: known keys, real stations, keywords in any spelling."""

import math
from collections.abc import Iterator
from enum import Enum
from typing import Any, Literal, get_args, get_origin

from policies.checks.findings import Finding, Severity, Subject, nearest, quoted, some
from policies.checks.schema import bare, dotted, holds_roles, is_table, keys_of
from policies.roster import UnitType, unit_type
from policies.settings import Policy
from policies.settings.fields import Section, StationId
from storage.folder.cells import tidy, words
from storage.folder.roles import role_name
from storage.folder.station_ids import StationIds

_GONE = object()


class Fitting:
    """One pass over the file's data. Whatever cannot be fitted is noted in `findings` and left out."""

    def __init__(self, stations: StationIds) -> None:
        self.findings: list[Finding] = []
        self._stations = stations

    def policy(self, data: dict[str, Any]) -> dict[str, Any]:
        return self._table(data, Policy, ())

    def _fit(self, value: Any, kind: Any, path: Subject) -> Any:
        if kind == StationId and type(value) in (str, int, float):
            return self._station(str(value), path)
        kind = bare(kind)
        if is_table(kind) and isinstance(value, dict):
            table = self._table(value, kind, path)
            # A rule is dropped when none of its stations is still in the roster.
            needed = [key for key, field in kind.model_fields.items() if field.is_required()]
            return _GONE if any(key in value and key not in table for key in needed) else table
        if get_origin(kind) is tuple and isinstance(value, list):
            items = [self._fit(item, get_args(kind)[0], (*path, at)) for at, item in enumerate(value)]
            return [item for item in items if item is not _GONE] or (_GONE if value else [])
        if get_origin(kind) is dict and isinstance(value, dict):
            return self._named(value, kind, path)
        return self._single(value, kind, path)

    def _table(self, data: dict[str, Any], table: type[Section], path: Subject) -> dict[str, Any]:
        kinds, fitted = keys_of(table), {}
        for key, value in data.items():
            if key not in kinds:
                where = f"in [{dotted(path)}]" if path else "at the top of the policy"
                self._note((*path, key), f"{quoted(key)} is not a setting {where}.", _key_meant(key, table))
            elif (value := self._fit(value, kinds[key], (*path, key))) is not _GONE:
                fitted[key] = value
        return fitted

    def _named(self, data: dict[str, Any], kind: Any, path: Subject) -> dict[str, Any]:
        key_kind, value_kind = get_args(kind)
        fitted: dict[str, Any] = {}
        for written, value in data.items():
            here = (*path, written)
            key = self._station(written, here) if key_kind == StationId else _keyword(written, bare(key_kind))
            value = self._fit(value, value_kind, here)
            if key in fitted:
                self._note(here, f"{quoted(written)} is given twice in [{dotted(path)}].", "Keep one of the two.")
            elif _GONE not in (key, value):
                fitted[key] = value
        return fitted

    def _single(self, value: Any, kind: Any, path: Subject) -> Any:
        if kind in (int, float) and (
            isinstance(value, bool) or (isinstance(value, float) and not math.isfinite(value))
        ):
            self._note(path, f"{dotted(path)} is not a number.", "Write one, such as 5.")
            return _GONE
        if not isinstance(value, str):
            return value
        return role_name(value) if holds_roles(path) else _keyword(value, kind)

    def _station(self, text: str, path: Subject) -> Any:
        if station := self._stations.find(tidy(text)):
            return station
        fault = f"Station {text} {self._stations.absent}."
        self._note(path, fault, "Take it out of this rule, or add it to the roster.", Severity.LEFT_OUT)
        return _GONE

    def _note(self, path: Subject, fault: str, fix: str, severity: Severity = Severity.FATAL) -> None:
        self.findings.append(Finding(("policy", *path), fault, fix, severity))


def _keyword(text: str, kind: Any) -> str:
    if kind is UnitType:
        return unit_type(text) or text
    is_enum = isinstance(kind, type) and issubclass(kind, Enum)
    choices = list(kind) if is_enum else get_args(kind) if get_origin(kind) is Literal else ()
    return next((str(choice) for choice in choices if words(choice) == words(text)), text)


def _key_meant(key: str, table: type[Section]) -> str:
    kinds = keys_of(table)
    homes = [f"[{dotted(path)}]" if path else "the first heading" for path in _homes(key, Policy, ())]
    longer = [known for known in kinds if key.lower() in known.split("_")]
    if meant := nearest(key, kinds, 0.8 if homes else 0.6) or (longer[0] if len(longer) == 1 else None):
        return f'Did you mean "{meant}"?'
    if key in keys_of(Policy):
        return f"Write it as a heading of its own, or move it above the first heading: {key} is set at the top."
    if 0 < len(homes) <= 3:
        return f"It belongs under {' or '.join(homes)}."
    return f"The settings here are: {some(kinds, 30)}."


def _homes(key: str, kind: Any, path: Subject) -> Iterator[Subject]:
    """The tables that have a key of this name."""
    if is_table(kind):
        for name, inner in keys_of(kind).items():
            yield from [path] if name == key else _homes(key, inner, (*path, name))
    elif get_origin(kind) is dict:
        yield from _homes(key, get_args(kind)[1], (*path, "NAME"))
