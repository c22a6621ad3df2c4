"""The Web API's methods. Each takes the double and the call's arguments, and gives its answer or raises `Rejected`."""

import re
import time

from tests.doubles.slack.limits import Rejected, check_message, check_view
from tests.doubles.slack.workspace import BOT, BOT_USER, TEAM, Post, Surface

METHODS = {}
PAGE = 100


def method(name, scope=None):
    def register(function):
        METHODS[name] = (function, scope)
        return function

    return register


@method("auth.test")
def _auth_test(slack, args):
    return {"team": "Fire department", "team_id": TEAM, "user": "watchdesk", "user_id": BOT_USER, "bot_id": BOT}


@method("apps.connections.open")
def _open_connection(slack, args):
    return {"url": slack.sockets.new_url(slack.address)}


@method("chat.postMessage", "chat:write")
def _post(slack, args):
    channel = _writable(slack, args, by_name=True)
    check_message(args)
    metadata = args.get("metadata")
    if metadata and not (re.fullmatch(r"\w+", metadata.get("event_type", "")) and "event_payload" in metadata):
        raise Rejected("invalid_metadata_format")
    post = _new_post(slack, channel, args, metadata=metadata, broadcast=_true(args.get("reply_broadcast")))
    channel.posts.append(post)
    return {"channel": channel.id, "ts": post.ts, "message": post.json(metadata=True)}


@method("chat.postEphemeral", "chat:write")
def _post_ephemeral(slack, args):
    channel, user = _writable(slack, args), slack.workspace.user_with(args.get("user"))
    check_message(args)
    user.private.append(_new_post(slack, channel, args, only_for=user.id))
    return {"message_ts": user.private[-1].ts}


@method("chat.update", "chat:write")
def _update(slack, args):
    channel = _joined(slack, args)
    if channel.archived:
        raise Rejected("is_inactive")
    post = _message(channel, args.get("ts"))
    if post.user != BOT_USER:
        raise Rejected("cant_update_message")
    check_message(args, longest=4000)
    post.blocks = args.get("blocks", [] if "text" in args else post.blocks)
    post.text, post.metadata = args.get("text", post.text), args.get("metadata", post.metadata)
    post.edits += 1
    return {"channel": post.channel, "ts": post.ts, "text": post.text}


@method("chat.delete", "chat:write")
def _delete(slack, args):
    channel = _writable(slack, args)
    channel.posts.remove(_message(channel, args.get("ts")))
    return {}


@method("conversations.list", "channels:read")
def _channels(slack, args):
    types = args.get("types", "public_channel").split(",")
    if "private_channel" in types and "groups:read" not in slack.scopes:
        raise Rejected("missing_scope")
    channels = [
        channel.json()
        for channel in list(slack.workspace.channels.values())
        if not channel.direct
        and ("private_channel" in types and channel.joined if channel.private else "public_channel" in types)
        and not (channel.archived and _true(args.get("exclude_archived")))
    ]
    return _listed("channels", channels, args)


@method("conversations.info", "channels:read")
def _channel(slack, args):
    return {"channel": slack.workspace.find(args.get("channel")).json()}


@method("conversations.open", "im:write")
def _open_direct(slack, args):
    user = slack.workspace.user_with(args.get("users"))
    if user.deleted:
        raise Rejected("user_disabled")
    return {"channel": {"id": slack.workspace.channel(f"@{user.name}").id}}


@method("conversations.create", "channels:manage")
def _create(slack, args):
    if not re.fullmatch(r"[a-z0-9_-]{1,80}", args.get("name", "")):
        raise Rejected("invalid_name_specials")
    if f"#{args['name']}" in slack.workspace.channels:
        raise Rejected("name_taken")
    return {"channel": slack.workspace.add_channel(f"#{args['name']}").json()}


@method("conversations.join", "channels:join")
def _join(slack, args):
    channel = slack.workspace.find(args.get("channel"))
    if channel.archived or channel.private:
        raise Rejected("is_archived" if channel.archived else "method_not_supported_for_channel_type")
    channel.joined = True
    return {"channel": channel.json()}


@method("conversations.members", "channels:read")
def _members(slack, args):
    channel = slack.workspace.find(args.get("channel"))
    return _listed("members", sorted(channel.members) + [BOT_USER] * channel.joined, args)


@method("conversations.invite", "channels:manage")
def _invite(slack, args):
    channel, users = _writable(slack, args), {slack.workspace.user_with(id).id for id in args["users"].split(",")}
    if channel.private or users & channel.members:
        raise Rejected("missing_scope" if channel.private else "already_in_channel")
    channel.members |= users
    return {"channel": channel.json()}


@method("dnd.teamInfo", "dnd:read")
def _do_not_disturb(slack, args):
    users = [slack.workspace.user_with(id) for id in args["users"].split(",")]
    if len(users) > 50:
        raise Rejected("too_many_users")
    return {"users": {user.id: {"dnd_enabled": user.do_not_disturb} for user in users}}


@method("conversations.history", "channels:history")
def _history(slack, args):
    posts = [post for post in _joined(slack, args).posts if not post.thread_ts or post.broadcast]
    return _messages(posts[::-1], args)


@method("conversations.replies", "channels:history")
def _replies(slack, args):
    channel = _joined(slack, args)
    if not channel.find(args.get("ts")):
        raise Rejected("thread_not_found")
    return _messages([post for post in channel.posts if args["ts"] in (post.ts, post.thread_ts)], args)


@method("pins.add", "pins:write")
def _pin(slack, args):
    post = _message(_writable(slack, args), args.get("timestamp"))
    if post.pinned:
        raise Rejected("already_pinned")
    post.pinned = True
    return {}


@method("pins.remove", "pins:write")
def _unpin(slack, args):
    _message(_writable(slack, args), args.get("timestamp")).pinned = False
    return {}


@method("pins.list", "pins:read")
def _pins(slack, args):
    return {"items": [{"type": "message", "message": p.json()} for p in _joined(slack, args).posts if p.pinned]}


@method("users.list", "users:read")
def _users(slack, args):
    return _listed("members", [_user_json(slack, user) for user in list(slack.workspace.users.values())], args)


@method("users.info", "users:read")
def _user(slack, args):
    return {"user": _user_json(slack, slack.workspace.user_with(args.get("user")))}


@method("users.lookupByEmail", "users:read.email")
def _user_by_email(slack, args):
    for user in list(slack.workspace.users.values()):
        if user.email and user.email.lower() == args.get("email", "").lower() and not user.deleted:
            return {"user": user.json()}
    raise Rejected("users_not_found")


@method("views.open")
def _open_view(slack, args):
    user, issued = slack.triggers.pop(args.get("trigger_id"), (None, 0))
    if not user or time.monotonic() - issued > 3:
        raise Rejected("expired_trigger_id" if user else "invalid_trigger_id")
    user.modal = _surface(slack, args["view"], "modal")
    return {"view": user.modal.view}


@method("views.publish")
def _publish_view(slack, args):
    user = slack.workspace.user_with(args.get("user_id"))
    user.home = _surface(slack, args["view"], "home")
    return {"view": user.home.view}


def _surface(slack, view, kind):
    if view["type"] != kind:
        raise Rejected("invalid_arguments")
    check_view(view)
    return Surface(view | {"id": slack.workspace.new_id("V")})


def _user_json(slack, user):
    return user.json() | ({} if "users:read.email" in slack.scopes else {"profile": {}})


def _joined(slack, args, *, by_name=False):
    channel = slack.workspace.find(args.get("channel"), by_name=by_name)
    if not channel.joined:
        raise Rejected("not_in_channel")
    return channel


def _writable(slack, args, *, by_name=False):
    channel = _joined(slack, args, by_name=by_name)
    if channel.archived:
        raise Rejected("is_archived")
    return channel


def _message(channel, ts):
    if post := channel.find(ts):
        return post
    raise Rejected("message_not_found")


def _new_post(slack, channel, args, **more):
    thread = args.get("thread_ts") if channel.find(args.get("thread_ts")) else None
    content = args.get("text") or "", args.get("blocks") or []
    return Post(channel.id, slack.workspace.new_ts(), *content, thread_ts=thread, **more)


def _messages(posts, args):
    oldest, latest = float(args.get("oldest") or 0), float(args.get("latest") or "inf")
    ends = (oldest, latest) if _true(args.get("inclusive")) else ()
    within = [post for post in posts if oldest < float(post.ts) < latest or float(post.ts) in ends]
    return _page("messages", [post.json(metadata=_true(args.get("include_all_metadata"))) for post in within], args)


def _listed(name, items, args):
    """A list's first page is always empty, as any of Slack's may be."""
    if not args.get("cursor"):
        return {name: [], "response_metadata": {"next_cursor": "0"}}
    return _page(name, items, args)


def _page(name, items, args):
    start = int(args.get("cursor") or 0)
    end = start + min(int(args.get("limit") or PAGE), PAGE)
    more = end < len(items)
    return {name: items[start:end], "has_more": more, "response_metadata": {"next_cursor": str(end) if more else ""}}


def _true(value):
    return value in (True, "1", "true")
