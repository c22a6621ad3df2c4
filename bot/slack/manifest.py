"""The Slack app that watchdesk needs, as the manifest from which Slack creates it."""

from typing import Any

from policies.settings.words import VERBS, Verb, Words

EVENTS_PATH = "/slack/events"

# Each scope, and what it lets watchdesk do.
SCOPES = {
    "app_mentions:read": "hear mentions",
    "channels:history": "hear thread replies, and check that a message arrived",
    "channels:join": "join channels for `doctor --fix`",
    "channels:manage": "create channels for `doctor --fix`",
    "channels:read": "find channels by name",
    "chat:write": "post messages",
    "commands": "take slash commands",
    "groups:history": "hear thread replies in private channels",
    "groups:read": "find private channels by name",
    "im:history": "hear direct messages",
    "im:write": "send direct messages",
    "pins:read": "find the pinned board",
    "pins:write": "pin the board",
    "users:read": "find people",
    "users:read.email": "match people by e-mail",
}
EVENTS = ("app_home_opened", "app_mention", "message.channels", "message.groups", "message.im")

# What Slack shows while a command is typed: what it does, and what follows it.
_COMMANDS: dict[Verb, tuple[str, str]] = {
    "oos": ("Put a unit out of service", "UNIT [reason] [2h]"),
    "ins": ("Put a unit back in service", "UNIT"),
    "unit": ("Show a unit, or set another status", "UNIT [committed | hospital | out-of-district | unstaffed]"),
    "maan": ("Give your station's morning report", "UNITS are available and all others are unavailable"),
    "board": ("Show the status board", "[station N | engines | ambulances | out]"),
    "request": ("Ask for a staff move, or list open requests", "[reassign TEXT | ride-along TEXT 0800-1600]"),
    "mdo": ("Decide an ambulance request", "approve | deny [why] | modify UNIT to STATION"),
    "bc": ("Decide a request", "approve | deny [why] | modify UNIT to STATION"),
    "duty": ("Set your duty state, or see who is on", "[on | on-call | off | busy]"),
    "transfer": ("See, ask for or answer a move", "[UNIT to STATION | ack | decline | arrived | return | why]"),
    "incident": ("Open, declare or close an incident", "working fire box 3-9 at PLACE | add UNITS | close"),
    "page": ("Page a group or a person, or post a bulletin", "GROUP TEXT | @person TEXT | announce TEXT"),
    "log": ("Read the logbook", "[UNIT | station N] [today | 7d]"),
    "watchdesk": ("Help, undo, and every other command by its word", "help | undo | oos UNIT"),
}


def app_manifest(words: Words, address: str | None = None) -> dict[str, Any]:
    """For Socket Mode; or, given the public address of `serve`, for signed HTTP."""
    url = address and address.rstrip("/").removesuffix(EVENTS_PATH) + EVENTS_PATH
    request_url = {"request_url": url} if url else {}
    commands = [
        {
            "command": words.slash(verb),
            "description": _COMMANDS[verb][0],
            "usage_hint": _COMMANDS[verb][1],
            "should_escape": True,  # so that a person arrives as an id, which nobody else can have
            **({"url": url} if url else {}),
        }
        for verb in VERBS
    ]
    return {
        "display_information": {
            "name": "watchdesk",
            "description": "Unit status, station coverage and paging",
            "background_color": "#8c1c13",
        },
        "features": {
            "app_home": {
                "home_tab_enabled": True,
                "messages_tab_enabled": True,
                "messages_tab_read_only_enabled": False,
            },
            "bot_user": {"display_name": "watchdesk", "always_online": False},
            "slash_commands": commands,
        },
        "oauth_config": {"scopes": {"bot": list(SCOPES)}},
        "settings": {
            "event_subscriptions": {**request_url, "bot_events": list(EVENTS)},
            "interactivity": {"is_enabled": True, **request_url},
            "org_deploy_enabled": False,
            "socket_mode_enabled": not url,
            "token_rotation_enabled": False,
        },
    }
