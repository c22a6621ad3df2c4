"""What a workspace holds: people, channels and what was posted in them."""

import html
import itertools
import re
import time
from dataclasses import dataclass, field

from tests.doubles.slack.limits import Rejected, texts, walk

TEAM, APP, BOT, BOT_USER = "T0DOUBLE", "A0DOUBLE", "B0DOUBLE", "U0WATCHDESK"


class Shown:
    """A message or a view, as someone sees it. It has `text` and `blocks`."""

    @property
    def shown(self):
        parts = [text["text"] for text in texts(self.blocks)] or [self.text]
        return html.unescape("\n".join(parts))

    @property
    def buttons(self):
        """The first button with each label."""
        found = [item for item in walk(self.blocks) if item.get("type") == "button"]
        labels = dict.fromkeys(button["text"]["text"] for button in found)
        return {label: next(b for b in found if b["text"]["text"] == label) for label in labels}

    @property
    def pings(self):
        marked = [text for text in texts(self.blocks) if text["type"] == "mrkdwn"]
        escaped = any(re.search(r"<!(channel|here|everyone)", t) for t in (self.text, *(m["text"] for m in marked)))
        return escaped or any(not m.get("verbatim") and re.search(r"@(channel|here)", m["text"]) for m in marked)


@dataclass(eq=False)
class Post(Shown):
    channel: str  # its id
    ts: str
    text: str
    blocks: list = field(default_factory=list)
    user: str = BOT_USER
    thread_ts: str | None = None
    broadcast: bool = False
    metadata: dict | None = None
    only_for: str | None = None  # the one user who sees an ephemeral message
    edits: int = 0
    pinned: bool = False
    arrived: float = field(default_factory=time.monotonic)

    def json(self, *, metadata=False):
        extra = {
            "bot_id": self.user == BOT_USER and BOT,
            "blocks": self.blocks,
            "thread_ts": self.thread_ts,
            "metadata": metadata and self.metadata,
        }
        return {"type": "message", "ts": self.ts, "user": self.user, "text": self.text} | {
            key: value for key, value in extra.items() if value
        }


@dataclass(eq=False)
class Surface(Shown):
    """App Home or a modal."""

    view: dict
    text = ""

    @property
    def blocks(self):
        return self.view["blocks"]


@dataclass(eq=False)
class User:
    id: str
    name: str
    email: str = ""
    deleted: bool = False
    invited: bool = False  # and has never signed in
    do_not_disturb: bool = False
    home: Surface | None = None
    modal: Surface | None = None
    private: list[Post] = field(default_factory=list)  # what only they were shown

    def json(self):
        flags = {"deleted": self.deleted} | ({"is_invited_user": True} if self.invited else {})
        return {"id": self.id, "name": self.name, "profile": {"email": self.email}, **flags}


@dataclass(eq=False)
class Channel:
    id: str
    name: str  # "#dispatch", or "@handle" for direct messages
    joined: bool = True
    archived: bool = False
    private: bool = False
    posts: list[Post] = field(default_factory=list)
    members: set[str] = field(default_factory=set)  # people's ids; a new channel has none

    @property
    def direct(self):
        return self.name.startswith("@")

    def find(self, ts):
        return next((post for post in self.posts if post.ts == ts), None)

    def json(self):
        flags = {"is_member": self.joined, "is_archived": self.archived, "is_private": self.private}
        return {"id": self.id, "name": self.name[1:], "is_channel": not self.direct, "is_im": self.direct, **flags}


class Workspace:
    def __init__(self, department=None):
        self.channels, self.users = {}, {}
        self._numbers, self._last_ts = itertools.count(1), 0
        if department:
            named = department.policy.channels
            stations = [station.channel for station in department.stations.values()]
            for name in dict.fromkeys((named.dispatch, named.chiefs, named.bulletin, *stations)):
                self.add_channel(name)
            for person in department.people.values():
                self.add_user(person.handle, person.slack_id, person.email)
            for channel in self.channels.values():
                channel.members = set() if channel.direct else {user.id for user in self.users.values()}

    def new_id(self, letter):
        return f"{letter}{next(self._numbers):09}"

    def new_ts(self):
        self._last_ts = max(self._last_ts + 1, time.time_ns() // 1000)
        return f"{self._last_ts // 10**6}.{self._last_ts % 10**6:06}"

    def add_channel(self, name, **flags):
        self.channels[name] = Channel(self.new_id("D" if name.startswith("@") else "C"), name, **flags)
        return self.channels[name]

    def add_user(self, name, id="", email=""):
        self.users[name] = User(id or self.new_id("U"), name, email)
        self.add_channel(f"@{name}")
        return self.users[name]

    def remove(self, name):
        del self.channels[name]

    def rename(self, name, new_name):
        self.channels[new_name] = self.channels.pop(name)
        self.channels[new_name].name = new_name

    def channel(self, name):
        return self.channels[name]

    def user_with(self, id):
        if user := next((user for user in list(self.users.values()) if user.id == id), None):
            return user
        raise Rejected("user_not_found")

    def find(self, id, *, by_name=False):
        """The channel that an argument names. Only posting takes a channel's name or a user's id."""
        user = next((f"@{user.name}" for user in list(self.users.values()) if user.id == id), None)
        for channel in list(self.channels.values()):
            named = by_name and channel.name in (user, "#" + str(id).removeprefix("#"))
            if (channel.id == id or named) and (channel.joined or not channel.private):
                return channel
        raise Rejected("channel_not_found")
