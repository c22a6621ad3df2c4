"""How many messages each kind of reader would get, and how many of them would sound a phone."""

from collections import Counter
from dataclasses import dataclass

from policies.department import Department
from policies.loudness import Reader, readers_of
from policies.messages import Message


@dataclass(frozen=True, slots=True)
class Heard:
    """Each figure is for a day."""

    key: str  # in JSON
    reader: str
    messages: float
    loud: float


class Noise:
    def __init__(self, department: Department) -> None:
        self._department = department
        self._messages: Counter[str] = Counter()
        self._loud: Counter[str] = Counter()

    def count(self, message: Message) -> None:
        if not message.edit:  # Slack tells nobody of an edit
            self._messages[message.to] += 1
            self._loud[message.to] += message.loud

    def by_reader(self, days: float) -> list[Heard]:
        department = self._department

        def heard(key: str, reader: str, addresses: list[str]) -> Heard:
            messages, loud = (sum(counts[to] for to in addresses) / days for counts in (self._messages, self._loud))
            return Heard(key, reader, messages, loud)

        def read_by(reader: Reader) -> list[str]:
            return [to for to in self._messages if reader in readers_of(department, to)]

        stations = [department.stations[station].channel for station in department.own_stations]
        busiest = max(stations, key=lambda channel: (self._loud[channel], self._messages[channel]))
        return [
            heard("deciding_chief", "The chief who decides", read_by(Reader.PERSON)),
            heard("chiefs", "The chiefs' channel", read_by(Reader.CHIEFS)),
            heard("dispatch", "Dispatch", read_by(Reader.DISPATCH)),
            heard("bulletin", "The bulletin", read_by(Reader.BULLETIN)),
            heard("stations", "All stations together", read_by(Reader.STATION)),
            heard("busiest_station", f"The busiest, {busiest}", [busiest]),
            heard("all", "In all", list(self._messages)),
        ]
