"""What is tried when Slack refuses a message's form, and not its address."""

from bot.delivery.failures import Permanent
from bot.delivery.unreachable import CAUSES
from bot.delivery.wire import Wire
from bot.slack.text import Json

GONE = frozenset({"message_not_found", "cant_update_message", "edit_window_closed"})

_PLAINEST = ("channel", "ts", "text", "parse", "mrkdwn")


async def write_somehow(wire: Wire, method: str, arguments: Json) -> Json:
    """As it is; else without its blocks; else as bare text, outside any thread."""
    no_blocks: Json = {"blocks": []} if "ts" in arguments else {}  # an edit keeps the old blocks unless told
    as_text = {name: value for name, value in arguments.items() if name != "blocks"} | no_blocks
    bare = {name: value for name, value in arguments.items() if name in _PLAINEST} | no_blocks
    for attempt in (arguments, as_text):
        try:
            return await wire.write(method, **attempt)
        except Permanent as failure:
            if failure.code in CAUSES or failure.code in GONE:
                raise
    return await wire.write(method, **bare)
