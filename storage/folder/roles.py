"""Roles as people write them: "Battalion Chief", "Captain, HazMat", "dispatcher supervisor"."""

import re
from collections.abc import Collection

from storage.folder.cells import folded, words

_TITLES = {
    "battalion-chief": "battalion chief, bc, batt chief, bat chief, bn chief, battalion officer, district chief",
    "station-chief": "station chief",
    "chief": "fire chief, deputy chief, assistant chief, asst chief, division chief",
    "officer": "captain, capt, lieutenant, lt, company officer, fire officer, station officer, acting officer",
    "ems-officer": "ems officer, ems duty officer, ems supervisor",
    "ems-commander": "ems commander, ems shift commander",
    "mdo": "medical duty officer",
    "dispatcher": "dispatch, telecommunicator",
    "crew": "firefighter, fire fighter, ff, member",
    "hazmat": "haz mat",
    "admin-officer": "admin officer, administrative officer",
    "fire-marshal": "fire marshal, fire marshall",
}
_MEANINGS = {title: role for role, titles in _TITLES.items() for title in titles.split(", ")}
_LONGEST_TITLE = 5


def role_name(text: str) -> str:
    """One role, with hyphens for its spaces."""
    return words(text).replace(" ", "-")


def read_roles(text: str, in_policy: Collection[str]) -> frozenset[str]:
    """Spaces separate roles, except inside a usual title or a role that the policy names."""
    roles: set[str] = set()
    for piece in re.split(r"[,;/|&+]| and ", folded(text)):
        rest = [name for word in piece.split() if (name := role_name(word))]
        while rest:
            lengths = range(min(len(rest), _LONGEST_TITLE), 0, -1)
            length = next((n for n in lengths if _known("-".join(rest[:n]), in_policy)), 1)
            roles |= _known("-".join(rest[:length]), in_policy) or {rest[0]}
            rest = rest[length:]
    return frozenset(roles)


def _known(name: str, in_policy: Collection[str]) -> set[str]:
    """A title stands for its usual role, and for itself too where the policy names it or its initials."""
    title = name.replace("-", " ")
    initials = "".join(word[0] for word in title.split()) if " " in title else name
    own = {name} if name in in_policy else set()
    if title.endswith((" chief", " officer")) and initials in in_policy:
        own.add(initials)
    return own | ({_MEANINGS[title]} if title in _MEANINGS else set())
