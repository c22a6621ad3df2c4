"""The policy's schema, for code that walks it."""

from collections.abc import Iterator
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, TypeGuard, Union, get_args, get_origin, get_type_hints

from policies.checks.findings import Subject
from policies.settings import Policy
from policies.settings.fields import Section

# The keys whose values are roles in people.csv.
ROLE_KEYS = frozenset(
    {"role", "roles", "also_approve", "tell_roles", "tell_station_roles", "officers", "chiefs", "dispatchers"}
)


def is_table(kind: object) -> TypeGuard[type[Section]]:
    return isinstance(kind, type) and get_origin(kind) is None and issubclass(kind, Section)


@cache
def keys_of(table: type[Section]) -> dict[str, Any]:
    """Each key's type, without the None of an optional one."""
    hints = get_type_hints(table, include_extras=True)
    return {key: _not_none(hints[key]) for key in table.model_fields}


def bare(kind: Any) -> Any:
    """A type without its constraints."""
    return get_args(kind)[0] if get_origin(kind) is Annotated else kind


def holds_roles(path: Subject) -> bool:
    keys = [key for key in path if isinstance(key, str)]
    return keys[-1] in ROLE_KEYS and keys[0] not in ("channels", "approvals", "words", "wording")


def settings(value: object, path: Subject = ()) -> Iterator[tuple[Subject, object]]:
    """Every single value in a policy, with its path."""
    if isinstance(value, Section | dict | tuple):
        for key, inner in enumerate(value) if isinstance(value, tuple) else dict(value).items():
            yield from settings(inner, (*path, str(key) if isinstance(key, str) else key))
    else:
        yield path, value


def roles_in(policy: Policy) -> list[tuple[Subject, str]]:
    return [(path, str(role)) for path, role in settings(policy) if holds_roles(path)]


def dotted(path: Subject) -> str:
    return ".".join(key for key in path if isinstance(key, str))


def _not_none(kind: Any) -> Any:
    if get_origin(kind) in (Union, UnionType):
        return next(choice for choice in get_args(kind) if choice is not NoneType)
    return kind
