"""Policy: incidents, pages and the feeds."""

from datetime import time
from typing import Annotated

from pydantic import Field, PositiveInt

from policies.roster import Level, UnitType
from policies.settings.fields import Clock, Minutes, MinutesOrNone, Rule, Section, Word


class Due(Section):
    """One line of an assignment."""

    count: PositiveInt = 1
    """How many units."""
    types: tuple[UnitType, ...] = Field(min_length=1)
    """A unit of any of these types will do. An engine-tanker counts as an engine."""
    level: Level | None = None
    """Only units of this level."""


class Notification(Rule):
    """Prompt dispatch to notify someone, such as the fire marshal, for certain types of incident."""

    words: tuple[Word, ...] = Field(min_length=1)
    """The prompt is for an incident whose type contains one of these words."""
    unless: tuple[Word, ...] = ()
    """There is no prompt if the type also contains one of these."""
    notify: str = Field(min_length=1)
    """Whom dispatch is prompted to notify."""
    group: Word | None = None
    """The paging group that the prompt's button pages."""


class SecondAlarm(Rule):
    """What happens at a second alarm, and at later ones."""

    ask_staging: bool = False
    """Ask where level 2 staging is, if the alarm did not say. The page does not wait for the answer."""
    tell_roles: tuple[Word, ...] = ()
    """Roles that are notified."""
    tell_unless: tuple[Word, ...] = ()
    """They are not notified if the incident's type contains one of these words, such as `brush`."""
    tell_anyway: tuple[Word, ...] = ()
    """They are notified after all if it also contains one of these, such as `barn`."""
    due: tuple[str, ...] = ()
    """What dispatch is reminded is due on the second alarm."""
    due_later: tuple[str, ...] = ()
    """What is due on each alarm after it."""
    units_minutes: MinutesOrNone = 0
    """Prompt dispatch if the alarm has no units after this long. 0: never."""


class TaskForceTransfer(Rule):
    """Offer to move a task force into the first-due station at a greater alarm."""

    alarm: PositiveInt = 4
    """Once this alarm has units, the chain is offered a task force for the first-due station."""
    kind: Word = "structure"
    """Which of `incidents.task_forces` is offered."""


class Mayday(Rule):
    """What goes with a mayday alert."""

    checklist: tuple[str, ...] = ()
    """What dispatch is reminded to do."""


class Incidents(Rule):
    """Prompts and reminders during an incident."""

    elapsed_minutes: MinutesOrNone = 0
    """Give command the elapsed time of a working incident this often. 0: never."""
    elapsed_types: tuple[Word, ...] = (
        *("cardiac arrest", "cpr", "working code", "smoke showing", "fire showing", "flames showing"),
    )
    """An incident whose type contains one of these gets the elapsed time too, until its patient is at hospital."""
    ask_transfers: bool = False
    """With the first elapsed-time message, ask command whether units should be transferred."""
    second_call: bool = False
    """Tell command of another call in the same first-due area."""
    send_times: bool = False
    """At the close, send the incident's times to the stations that went."""
    remind_release: bool = False
    """Once under control, remind command to release units."""
    ask_after_hours: float = Field(default=12, gt=0, le=8760)
    """Ask dispatch and command whether an incident is over once it has been open this long, and as often again."""
    working_fire_dispatch: tuple[Due, ...] = ()
    """The units that `/incident working fire dispatch` proposes. Write one entry for each kind of unit."""
    task_forces: dict[Word, tuple[Due, ...]] = Field(default_factory=dict)
    """The units that `/incident task force NAME` proposes. Write one entry for each kind of unit."""
    task_force_transfer: TaskForceTransfer | None = None
    second_alarm: SecondAlarm = SecondAlarm()
    mayday: Mayday = Mayday()
    notifications: tuple[Notification, ...] = ()


class Group(Rule):
    roles: tuple[Word, ...] = Field(min_length=1)
    """Everyone with one of these roles is paged."""
    text: bool = False
    """Also send them a text message."""
    call: bool = False
    """Also ring those who have not answered after the approvals' `call_after_seconds`."""


class Pages(Rule):
    """Pages and bulletins sent with `/page`."""

    groups: dict[Word, Group] = Field(default_factory=dict)
    """Paging groups by name. Any role in people.csv can be paged by its own name too."""
    answer_minutes: Minutes = 5
    """Dispatch is told if nobody has answered a group page, or a volunteer company's call, in this time."""
    notice_hours: float = Field(default=24, gt=0, le=8760)
    """How long a bulletin stays in effect when it is given no end time."""
    quiet_from: Clock = time(21, 0)
    """The start of quiet hours, in which a personal page is loud only in an emergency or from a scene."""
    quiet_until: Clock = time(7, 0)
    """The end of quiet hours. Give both the same time to have none."""
    with_snow_plan: str = ""
    """What else comes into effect with the snow plan."""
    text_after_seconds: PositiveInt = 30
    """How long a loud message may wait for Slack before it also goes by text message, where those are set up."""


class Cad(Section):
    """The feed from your dispatch system."""

    silent_minutes: MinutesOrNone = 240
    """Tell dispatch when a feed that is in use has sent nothing for this long. 0: never."""
    old_minutes: MinutesOrNone = 60
    """A working fire whose news is older than this is told quietly to dispatch, and not paged. 0: always page."""


class Weather(Rule):
    """Warnings from the National Weather Service, posted in the bulletin channel."""

    zones: tuple[Annotated[str, Field(pattern=r"^[A-Z]{2}[CZ]\d{3}$")], ...] = ()
    """National Weather Service zones. Give your forecast zone (`MDZ005`) and your county (`MDC013`), since storm
    warnings are issued by county. With none, no warnings are fetched."""
    severities: tuple[Word, ...] = ("extreme", "severe")
    """Which alerts are posted."""
    poll_minutes: Minutes = 2
    """How often the weather service is asked."""
    contact: str = ""
    """An e-mail address or web site. The weather service wants one from every caller."""
