"""Policy: who is in charge, who is asked, and for how long."""

from pydantic import Field, PositiveInt

from policies.roster import Duty
from policies.settings.fields import Channel, Minutes, MinutesOrNone, Rule, Section, Word


class Channels(Section):
    """The Slack channels that watchdesk posts in. Each station's own is set in stations.csv."""

    dispatch: Channel = "#dispatch"
    """Every status change and transfer."""
    chiefs: Channel = "#chiefs"
    """Recommendations and approvals."""
    bulletin: Channel = "#bulletin"
    """Pages, announcements and digests."""


class Roles(Section):
    """What each role in people.csv may do."""

    officers: tuple[Word, ...] = ("officer", "station-chief", "ems-officer", "ems-commander", "mdo")
    """May declare incidents, page and ask for a move. So may chiefs, dispatchers and every role in a chain."""
    chiefs: tuple[Word, ...] = ("battalion-chief", "chief")
    """May also order an emergency move, as may an incident's commander."""
    dispatchers: tuple[Word, ...] = ("dispatcher",)
    """These declare incidents on others' behalf, so declaring one does not put them in command."""
    failing: dict[Word, Word] = Field(default_factory=dict)
    """Who takes a role's place in the chains when nobody in the roster has it, such as `battalion-chief = "chief"`."""
    members_act_up: bool = True
    """Any member may take an officer's place with `/duty cover`. If false, only another officer may."""


class Step(Section):
    role: Word
    """A role in people.csv."""
    duty: Duty = Duty.ON
    """Only those who have the role and are in this duty state are asked."""
    text: bool = False
    """Also send them a text message, which they can answer."""
    call: bool = False
    """Also ring them, and read the request aloud, if they have not decided after `call_after_seconds`."""


class Chain(Rule):
    steps: tuple[Step, ...] = Field(min_length=1)
    """Who is asked, in order. A step with nobody free is skipped."""


class Approvals(Rule):
    """How a request goes up the chain of command."""

    chain: str = "chiefs"
    """The chain of command for every request and notice that has no `chain` setting of its own."""
    step_minutes: Minutes = 3
    """How long each step of the chain has to decide before the next is asked."""
    repeat_minutes: tuple[Minutes, ...] = Field(default=(5, 10, 30), min_length=1)
    """The waits between loud repeats of an undecided cover request. The last one goes on repeating."""
    lapse_hours: float = Field(default=12, gt=0, le=8760)
    """Any other request lapses when its time has passed, or after this long."""
    busy_minutes: Minutes = 60
    """How long `/duty busy` lasts."""
    call_after_seconds: MinutesOrNone = 60
    """The wait before each call to someone who has not answered, in a step or a paging group with `call = true`."""
    calls_each: PositiveInt = 3
    """The most calls to one person about one request or page."""
    calls_per_hour: PositiveInt = 6
    """The most calls to one person in any hour."""
    wrong_codes: PositiveInt = 5
    """A phone that texts this many wrong codes loses its codes, and is not listened to for an hour."""
    changed_seconds: MinutesOrNone = 30
    """For this long after a plan changes, an approval must give its number."""
