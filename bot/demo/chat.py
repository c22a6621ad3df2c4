"""What a Slack workspace would be showing: posts in channels, threads and direct messages, edited in place."""

from dataclasses import dataclass, replace
from datetime import datetime

from policies.messages import Answer, Button, Message

POSTS_KEPT = 600


@dataclass(frozen=True, slots=True)
class Post:
    id: int
    at: datetime
    room: str  # "#channel", or "@handle" for that person's direct messages
    text: str
    author: str | None = None  # None: watchdesk
    only_for: str | None = None  # a slash command and its answer are seen by the sender alone
    parent: int | None = None  # the post whose thread it is in
    loud: bool = False
    refused: bool = False
    buttons: tuple[Button, ...] = ()
    ref: str | None = None
    edited: bool = False

    @property
    def request(self) -> int | None:
        kind, _, number = (self.ref or "").partition(":")
        return int(number) if kind == "request" else None


class Chat:
    def __init__(self) -> None:
        self.posts: dict[int, Post] = {}
        self._last_id = 0

    def deliver(self, message: Message) -> None:
        earlier = self._with_ref(message.to, message.ref) if message.edit else []
        for post in earlier:
            self.posts[post.id] = replace(post, text=message.text, buttons=message.buttons, edited=True)
        if not message.edit:
            parent = next((post.id for post in self._with_ref(message.to, message.thread)), None)
            post = Post(0, message.at, message.to, message.text, parent=parent, loud=message.loud, ref=message.ref)
            self._add(replace(post, buttons=message.buttons))

    def add_typed(self, at: datetime, room: str, handle: str, text: str, parent: int | None = None) -> None:
        self._add(Post(0, at, room, text, handle, handle if text.startswith("/") else None, parent))

    def answer(self, at: datetime, room: str, handle: str, answer: Answer, parent: int | None = None) -> None:
        if answer.text:
            self._add(
                Post(0, at, room, answer.text, None, handle, parent, refused=not answer.ok, buttons=answer.buttons)
            )

    def _with_ref(self, room: str, ref: str | None) -> list[Post]:
        return [post for post in self.posts.values() if ref and post.room == room and post.ref == ref]

    def _add(self, post: Post) -> None:
        self._last_id += 1
        self.posts[self._last_id] = replace(post, id=self._last_id)
        self.posts.pop(self._last_id - POSTS_KEPT, None)
