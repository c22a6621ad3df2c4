"""What is tried when Slack refuses a message's form, and not its address."""

from bot.delivery.failures import Permanent
from bot.delivery.slack_codes import CAUSES, GONE
from bot.delivery.slack_line import SlackLine
from bot.slack.text import Json

_PLAINEST = ("channel", "ts", "text", "parse", "mrkdwn")


async def write_with_fallbacks(slack_line: SlackLine, method: str, arguments: Json) -> Json:
    """Try the message as it is, then without its blocks, then as bare text outside any thread."""
    no_blocks: Json = {"blocks": []} if "ts" in arguments else {}  # an edit keeps the old blocks unless told
    as_text = {name: value for name, value in arguments.items() if name != "blocks"} | no_blocks
    bare = {name: value for name, value in arguments.items() if name in _PLAINEST} | no_blocks
    try:
        return await slack_line.write(method, **arguments)
    except Permanent as failure:
        code = _about_form(failure)
    try:
        answer = await slack_line.write(method, **as_text)
    except Permanent as failure:
        _about_form(failure)
        answer = await slack_line.write(method, **bare)
    slack_line.client.note_refusal("a message's layout", code)
    return answer


def _about_form(failure: Permanent) -> str:
    """Its code, if a plainer message might be taken. Otherwise it is raised again."""
    if failure.code in CAUSES or failure.code in GONE:
        raise failure
    return failure.code
