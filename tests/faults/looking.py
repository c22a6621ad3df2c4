"""What a running `serve` has to show for itself."""

import json

from tests.serving import BOARD_TOKEN, posts


def state_of(serve):
    return json.loads(serve.get(f"/api/state?key={BOARD_TOKEN}")[1])


def status_of(serve, unit):
    return state_of(serve)["units"][unit]["status"]


def saying(slack, to, words):
    return [post for post in posts(slack, to) if words in post.shown]
