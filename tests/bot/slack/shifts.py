"""Steps that many of Slack's tests start from."""


def status(shift, unit):
    return shift.store.board().units[unit].status


def decided(shift, number=1):
    request = shift.store.board().requests[number]
    return request.status, request.by


async def recommendation(shift, to="#chiefs"):
    """Station 9 loses its only engine. Gives the request's post."""
    await shift.slack.member("officer9").command("/oos Engine 91 pump failure 3h")
    return await shift.until(lambda: next((post for post in shift.posts(to) if "Approve" in post.buttons), None))


async def told(shift, member, text):
    """The message with this text that only they were shown."""
    return await shift.until(lambda: next((post for post in member.user.private if text in post.shown), None))
