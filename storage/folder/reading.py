"""A whole folder, read in one pass."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from policies.checks.findings import Finding, Severity
from policies.checks.positions import misplaced
from policies.checks.units import cut_short
from policies.department import Department
from policies.unit_names import UnitNames
from storage.folder.entries import Roster
from storage.folder.files import copies
from storage.folder.people import PEOPLE, read_people
from storage.folder.policy_file import POLICY, PolicyFile
from storage.folder.problems import BadDepartment, Problem, listing
from storage.folder.shared_crews import with_shared_crews
from storage.folder.station_ids import StationIds
from storage.folder.stations import STATIONS, read_stations
from storage.folder.travel import TRAVEL, read_travel
from storage.folder.units import UNITS, read_units

FILES = (POLICY, STATIONS.file, UNITS.file, PEOPLE.file)


class Reading:
    """`department` is None unless every file could be read. With a fatal problem it is fit only for more checks.

    `policy`, `stations`, `units` and `people` are as much of each as could be read.
    """

    def __init__(self, folder: Path) -> None:
        _refuse_unless_department(folder)
        self.problems: list[Problem] = []
        self._rosters = {
            layout.file.partition(".")[0]: Roster(folder, layout, self.problems) for layout in (STATIONS, UNITS, PEOPLE)
        }
        stations = read_stations(self._rosters["stations"])
        ids = StationIds(stations.values(), self._rosters["stations"].file)
        self._policy_file = PolicyFile(folder, ids, self.problems)
        policy = self._policy_file.policy
        units = read_units(self._rosters["units"], ids)
        names = UnitNames(units.values(), policy.words.prefixes if policy else {})
        units = with_shared_crews(self._rosters["units"], units, names)
        people = read_people(self._rosters["people"], ids, names if units else None, policy, folder)
        travel = read_travel(Roster(folder, TRAVEL, self.problems), ids) if copies(folder, TRAVEL.file) else {}
        for finding in (*misplaced(stations.values()), *cut_short(units, names)):
            self.report(finding)
        self.policy, self.stations, self.units, self.people = policy, stations, units, people
        readable = stations and units and people
        unread = tuple(str(problem) for problem in self.problems if problem.severity is Severity.UNREAD)
        self.department = (
            Department(policy, stations, units, people, travel, unread_staffing=unread) if policy and readable else None
        )
        if copies(folder, "mail.toml"):
            from storage.folder.mail_file import read_mail_file  # loaded only where mail is read

            mail = read_mail_file(folder, self.problems)
            self.department = self.department and replace(self.department, mail=mail)

    def report(self, finding: Finding) -> None:
        """Adds a finding to the problems, at its file and line."""
        if finding.subject[0] == "policy":
            self._policy_file.report(finding)
        else:
            roster = self._rosters[str(finding.subject[0])]
            line = roster.lines.get(str(finding.subject[-1])) if finding.subject[1:] else None
            roster.report(line, finding.fault, finding.fix, finding.severity)


def load_department(folder: Path, warn: Callable[[str], None] | None = None) -> Department:
    """`warn` hears of each entry that had to be left out, such as a rule's station that is no longer in the roster."""
    reading = Reading(folder)
    errors = [problem for problem in reading.problems if problem.severity.is_error]
    if reading.department is None or any(problem.severity is Severity.FATAL for problem in errors):
        raise BadDepartment(f"The department in {folder} cannot be used until this is mended:\n{listing(errors)}")
    if warn:
        for problem in errors:
            warn(f"warning: {problem.place}: {problem.fault} Going on without it. {problem.fix}")
    return reading.department


def _refuse_unless_department(folder: Path) -> None:
    try:
        if folder.is_file():
            raise BadDepartment(f"{folder} is a file. Give the folder that holds {POLICY} and the rosters.")
        if not folder.is_dir():
            raise BadDepartment(f"There is no folder {folder}. Check the name, or make it with `watchdesk init`.")
        if not any(copies(folder, file) for file in FILES):
            raise BadDepartment(f"{folder} has no {POLICY} and no rosters. `watchdesk init` writes them.")
    except OSError as error:
        raise BadDepartment(f"{folder} cannot be opened: {error.strerror}. Check that you may read it.") from None
