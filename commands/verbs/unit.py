"""/unit: every other status, crews, substitutes, and one unit's recent history."""

from commands.change import Change
from commands.readings.transfers.crew_answers import CrewAnswer
from commands.readings.units.messages import read_statuses
from commands.readings.units.reports import Reports
from commands.verbs.crew_answers import take_answer
from commands.verbs.reporting import take_reports
from commands.verbs.verb import Verb
from policies.messages import Answer


def run(change: Change, reading: Reports | CrewAnswer) -> Answer | str:
    return take_reports(change, reading) if isinstance(reading, Reports) else take_answer(change, reading)


VERB = Verb(
    "unit",
    read_statuses,
    run,
    (
        "/unit {unit} committed 30m",
        "/unit {medic} hospital 20m",
        "/unit {unit} out-of-district training 45m",
        "/unit {unit} substitute",
        "/unit {medic} third-run 45m",
        "/unit {unit} unstaffed",
        "/unit {unit} crew 3",
        "/unit {unit} cancel",
        "/unit {unit}",
    ),
    reversible=True,
)
