"""Policy: the department's own vocabulary."""

from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from policies.board import Status
from policies.phrasebook import TOPICS, VERBS, vocabulary
from policies.settings.fields import Section, Word

if TYPE_CHECKING:
    Verb = str
else:
    Verb = Literal[VERBS]

# Slack refuses a whole manifest that names one of its own commands. Release 0.1.0 accepted the second set, so a policy
# with one of those still loads.
_SLACKS_OWN = frozenset({"away", "dnd", "invite", "leave", "mute", "remind", "search", "status", "topic", "who"})
_ALSO_SLACKS = frozenset({"collapse", "expand", "feed", "join", "me", "msg", "open", "pro", "shortcuts", "shrug"})


class Words(Section):
    prefixes: dict[Word, str] = Field(default_factory=dict)
    """What a short prefix means here, such as `T = "Tanker"`. Unset, it fits every name that starts so."""
    planned: tuple[Word, ...] = ("training", "drill", "detail", "meeting", "event")
    """A reason with one of these makes an outage planned. Any other is mechanical, unless it is for want of crew."""
    no_crew: tuple[Word, ...] = (
        *("sick", "ill", "injured", "staffing", "manpower", "unstaffed", "understaffed", "unmanned", "shorthanded"),
        *("no crew", "no driver", "no officer", "no medic", "no paramedic", "no emt", "no operator", "no staff"),
        *("no personnel", "no volunteers", "short crew", "crew short", "short staffed", "short handed", "crew rest"),
        *("crew shortage", "staff shortage", "lack of crew", "lack of staff", "lack of personnel", "went home"),
    )
    """A reason with one of these is a want of crew: it takes effect at once, but is not mechanical."""
    broken: tuple[Word, ...] = (
        *("broke", "broken", "breakdown", "failed", "failure", "leak", "leaking", "flat", "dead", "won't", "wont"),
        *("damage", "damaged", "accident", "crash", "mechanical", "overheated", "overheating", "stalled"),
    )
    """A reason with one of these is mechanical even beside a planned word: "training, flat tire". It also takes
    effect at once, even with a window that has yet to start."""
    statuses: dict[Word, Status] = Field(default_factory=dict)
    """More words for a status, such as `"10-19" = "available"`, beside the built-in ones."""
    same_as: dict[Word, Word] = Field(default_factory=dict)
    """The department's own phrases, each with a built-in one that it stands for, such as `"signal 1" = "working fire"`.
    The built-in phrases are in `policies/vocabulary.toml`."""
    commands: dict[Verb, Annotated[str, Field(pattern=r"^/?[a-z0-9][a-z0-9_-]{0,30}$")]] = Field(default_factory=dict)
    """Other names for slash commands, such as `oos = "outofservice"`. `/watchdesk oos` always works."""

    @model_validator(mode="after")
    def _commands_are_free(self) -> Self:
        for verb in VERBS:
            name = self.slash(verb)[1:]
            if name in _SLACKS_OWN:
                raise ValueError(f"/{name} is Slack's own command; choose another name")
            if any(other != verb and name in (other, self.slash(other)[1:]) for other in VERBS):
                raise ValueError(f"two commands would be called /{name}; rename one")
        return self

    @model_validator(mode="after")
    def _phrases_are_known(self) -> Self:
        for phrase, same in self.same_as.items():
            if not any(same in phrases for topic in TOPICS for phrases in vocabulary()[topic].values()):
                raise ValueError(
                    f'"{phrase}" stands for "{same}", which is no built-in phrase; try one such as "in service"'
                )
        return self

    def slash(self, verb: Verb) -> str:
        return "/" + self.commands.get(verb, verb).removeprefix("/")

    def taken_by_slack(self, verb: Verb) -> bool:
        return self.slash(verb)[1:] in _ALSO_SLACKS
