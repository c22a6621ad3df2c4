"""/ins: available again, from any status."""

from commands.readings.units.messages import read_returns
from commands.verbs.reporting import take_reports
from commands.verbs.verb import Verb

VERB = Verb(
    "ins", read_returns, take_reports, ("/ins {unit}", "/ins {unit}, {medic}", "/ins {unit} repaired"), reversible=True
)
