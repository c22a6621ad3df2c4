"""The board at one moment, with the department's words for it."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from policies.board import Board, UnitState
from policies.department import Department
from policies.duty.lineup import Lineup
from policies.settings import Policy
from policies.wording import own_commands, phrase


@dataclass
class View:
    department: Department
    board: Board
    now: datetime

    @property
    def policy(self) -> Policy:
        return self.department.policy

    @property
    def lineup(self) -> Lineup:
        return Lineup(self.department, self.board, self.now)

    def say(self, key: str, /, **values: object) -> str:
        return phrase(self.policy, key, values)

    def clock(self, at: datetime) -> str:
        """A 24-hour local time, with its day when that is not today."""
        local, today = at.astimezone(self.department.zone), self.now.astimezone(self.department.zone).date()
        if local.date() == today:
            return f"{local.hour:02}{local.minute:02}"
        if abs(local.date() - today) < timedelta(days=7) and local.date() > today - timedelta(days=2):
            return f"{local:%a %H%M}"
        return f"{local:%b} {local.day} {local:%H%M}"

    def unit(self, name: str) -> UnitState:
        return self.board.units[name]

    def label(self, name: str) -> str:
        """A vehicle's name, with the name that it runs under."""
        state = self.board.units.get(name)
        return self.say("unit.label", unit=name, name=state.runs_as) if state and state.runs_as else name

    def own_commands(self, text: str) -> str:
        return own_commands(self.policy, text)
