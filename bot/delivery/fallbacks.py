"""What is tried when Slack refuses a message's form, and not its address."""

from bot.delivery.failures import Permanent
from bot.delivery.slack_line import SlackLine
from bot.delivery.unreachable import CAUSES
from bot.slack.text import Json

GONE = frozenset({"message_not_found", "cant_update_message", "edit_window_closed"})

_PLAINEST = ("channel", "ts", "text", "parse", "mrkdwn")


async def write_with_fallbacks(slack_line: SlackLine, method: str, arguments: Json) -> Json:
    """Try the message as it is, then without its blocks, then as bare text outside any thread."""
    no_blocks: Json = {"blocks": []} if "ts" in arguments else {}  # an edit keeps the old blocks unless told
    as_text = {name: value for name, value in arguments.items() if name != "blocks"} | no_blocks
    bare = {name: value for name, value in arguments.items() if name in _PLAINEST} | no_blocks
    for attempt in (arguments, as_text):
        try:
            return await slack_line.write(method, **attempt)
        except Permanent as failure:
            if failure.code in CAUSES or failure.code in GONE:
                raise
    return await slack_line.write(method, **bare)
