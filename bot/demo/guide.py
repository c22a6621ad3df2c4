"""The guided first minute. Each step is worked out from the board as it stands, so a visitor may wander off it."""

from bot.demo.sandbox import Sandbox
from bot.demo.steps import STAGES, Step


class Guide:
    def __init__(self, sandbox: Sandbox) -> None:
        self._sandbox = sandbox
        self._stage = 0
        self.step: Step | None = None
        self.look_again()

    @property
    def number(self) -> int:
        return self._stage + 1

    def look_again(self) -> None:
        """A stage that has nothing to show, or that the visitor has done unprompted, is passed over."""
        self.step = None
        while self._stage < len(STAGES) and not (step := STAGES[self._stage](self._sandbox)):
            self._stage += 1
        if self._stage < len(STAGES):
            self.step = step

    def move_on(self) -> None:
        self._stage += 1
        self.look_again()
