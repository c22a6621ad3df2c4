"""/oos: out of service, alone or with a spare running in its place."""

from commands.readings.units.messages import read_outages
from commands.verbs.reporting import take_reports
from commands.verbs.verb import Verb

VERB = Verb(
    "oos",
    read_outages,
    take_reports,
    (
        "/oos {unit} flat tire 45m",
        "/oos {unit} pump failure until 1430",
        "/oos {unit} and {medic} decon 1h30",
        "/oos {spare} running as {unit} brakes 3 days",
        "/oos {unit} training tomorrow 0900-1200",
    ),
    reversible=True,
)
