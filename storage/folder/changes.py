"""Noticing that a department's files have been saved, and finding what differs."""

import zlib
from collections.abc import Mapping
from dataclasses import dataclass, fields
from pathlib import Path

from policies.department import Department
from policies.roster import Person, Station, Unit
from storage.folder.files import copies
from storage.folder.reading import FILES
from storage.folder.travel import TRAVEL

Stamps = tuple[tuple[str, int, int], ...]  # each file's name, size and time


@dataclass(frozen=True, slots=True)
class RosterChanges:
    file: str
    added: tuple[str, ...]
    removed: tuple[str, ...]
    changed: tuple[str, ...]  # each with the names of its columns, never their values, since some are secrets


def stamps(folder: Path) -> Stamps:
    """Empty while the folder cannot be listed, or a file vanishes in the middle of being replaced."""
    try:
        stats = ((path.name, path.stat()) for path in _files(folder))
        return tuple((name, stat.st_size, stat.st_mtime_ns) for name, stat in stats)
    except OSError:
        return ()


def edition(saved: Stamps) -> int:
    """A number for one saving of the files, on which every instance agrees."""
    return zlib.crc32(repr(saved).encode())


def may_be_cut_short(folder: Path, old: Department, new: Department) -> bool:
    """The first half of a file can be sound in itself. It has fewer rows or keys, or stops in the middle of a line."""
    rows_lost = any(changes.removed for changes in roster_changes(old, new)) or len(new.travel) < len(old.travel)
    written = (new.policy.model_dump_json(exclude_unset=True), old.policy.model_dump_json(exclude_unset=True))
    texts = (path.read_bytes() for path in _files(folder) if path.suffix.lower() in (".csv", ".toml"))
    unfinished = any(not text.rstrip(b"\0").endswith((b"\n", b"\r")) for text in texts)
    return rows_lost or len(written[0]) < len(written[1]) or unfinished


def roster_changes(old: Department, new: Department) -> list[RosterChanges]:
    every = (
        _differences("stations", old.stations, new.stations),
        _differences("units", old.units, new.units),
        _differences("people", old.people, new.people, "@"),
    )
    return [changes for changes in every if changes.added or changes.removed or changes.changed]


def policy_changes(old: Department, new: Department) -> list[str]:
    """The top-level keys and tables that differ."""
    return [key for key, value in new.policy if value != getattr(old.policy, key)]


def _files(folder: Path) -> list[Path]:
    return [path for name in (*FILES, TRAVEL.file, "mail.toml") for path in copies(folder, name)]


def _differences(
    file: str, old: Mapping[str, Station | Unit | Person], new: Mapping[str, Station | Unit | Person], mark: str = ""
) -> RosterChanges:
    def columns(name: str) -> str:
        return ", ".join(f.name for f in fields(new[name]) if getattr(new[name], f.name) != getattr(old[name], f.name))

    return RosterChanges(
        file,
        tuple(mark + name for name in new if name not in old),
        tuple(mark + name for name in old if name not in new),
        tuple(f"{mark}{name} ({columns(name)})" for name in new if name in old and new[name] != old[name]),
    )
