"""A department's folder: policy.toml and the rosters."""

import shutil
import tomllib
from collections.abc import Callable
from pathlib import Path

import policies
from policies.department import Department
from policies.policy import Policy
from policies.roster import Duty, Level, Person, Station, Unit, UnitType, unit_type
from storage.folder.sheets import Row, read_sheet

_SHELF = Path(policies.__file__).parent / "templates"
DEFAULT_TEMPLATE = "general"
TEMPLATES = tuple(sorted(path.parent.name for path in _SHELF.glob("*/policy.toml")))


class BadDepartment(Exception):
    pass


def _rows(path: Path, columns: str) -> list[Row]:
    return read_sheet(path, dict.fromkeys(columns.split(), ()), ()).rows


def _station(row: Row) -> Station:
    t = row.text
    lat, lon = (float(t(c)) if t(c) else None for c in ("lat", "lon"))
    channel = "#" + (t("channel").removeprefix("#") or f"station-{t('station')}").lower()
    near, card = tuple(t("adjacent").split()), tuple(t("card").split())
    volunteer, hydrants = t("staffing") == "volunteer", t("hydrants") != "no"
    return Station(t("station"), channel, t("name"), lat, lon, volunteer, hydrants, near, card, t("agency"))


def _unit(row: Row) -> Unit:
    t = row.text
    level, crew = Level(t("level")) if t("level") else None, int(t("crew")) if t("crew") else None
    aliases = tuple(alias.strip() for alias in t("aliases").split(";") if alias.strip())
    kind = unit_type(t("type")) or UnitType.UTILITY
    return Unit(t("unit"), kind, t("station"), t("reserve") == "yes", level, crew, aliases)


def _person(row: Row) -> Person:
    t = row.text
    roles, name, duty = frozenset(t("roles").split()), t("name") or t("handle"), Duty(t("duty") or "on")
    station, unit = t("station") or None, t("unit") or None
    return Person(t("handle"), roles, name, t("slack_id"), t("email"), station, unit, duty, t("phone"))


def load_department(folder: Path, warn: Callable[[str], None] | None = None) -> Department:
    try:
        policy = Policy.model_validate(tomllib.loads((folder / "policy.toml").read_text(encoding="utf-8")))
        stations = _rows(folder / "stations.csv", "station name lat lon staffing hydrants adjacent card agency channel")
        units = _rows(folder / "units.csv", "unit type station reserve level crew aliases")
        people = _rows(folder / "people.csv", "handle name slack_id email roles station unit duty phone")
    except (OSError, ValueError) as error:
        raise BadDepartment(str(error)) from None
    return Department(
        policy,
        {s.id: s for s in map(_station, stations)},
        {u.name: u for u in map(_unit, units)},
        {p.handle: p for p in map(_person, people)},
    )


def load_template(name: str) -> Department:
    return load_department(_SHELF / name)


def write_template(folder: Path, name: str, timezone: str | None = None) -> None:
    shutil.copytree(_SHELF / name, folder, dirs_exist_ok=True)
    if timezone:
        policy = folder / "policy.toml"
        policy.write_text(policy.read_text().replace(load_template(name).policy.timezone, timezone))
