"""The Slack app that watchdesk needs, as the manifest from which Slack creates it."""

from typing import Any

from policies.phrasebook import VERBS
from policies.settings import Policy
from policies.wording import phrase

EVENTS_PATH = "/slack/events"

# Each scope, and what it lets watchdesk do.
SCOPES = {
    "app_mentions:read": "hear mentions",
    "channels:history": "hear thread replies, and check that a message arrived",
    "channels:join": "join channels for `doctor --fix`",
    "channels:manage": "create channels and add people for `doctor --fix`",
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
# An app that was installed without these still works.
OPTIONAL_SCOPES = {"dnd:read": "list, in `doctor`, those whose Do Not Disturb hours would silence a page"}
EVENTS = ("app_home_opened", "app_mention", "message.channels", "message.groups", "message.im")


def app_manifest(policy: Policy, address: str | None = None) -> dict[str, Any]:
    """For Socket Mode; or, given the public address of `serve`, for signed HTTP."""
    url = address and address.rstrip("/").removesuffix(EVENTS_PATH) + EVENTS_PATH
    request_url = {"request_url": url} if url else {}
    commands = [
        {
            "command": policy.words.slash(verb),
            "description": phrase(policy, f"slash.{verb}", {}),
            "usage_hint": phrase(policy, f"usage.{verb}", {}),
            "should_escape": True,  # so that a person arrives as an id, which nobody else can have
            **({"url": url} if url else {}),
        }
        for verb in VERBS
        if not policy.words.taken_by_slack(verb)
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
        "oauth_config": {"scopes": {"bot": sorted(SCOPES | OPTIONAL_SCOPES)}},
        "settings": {
            "event_subscriptions": {**request_url, "bot_events": list(EVENTS)},
            "interactivity": {"is_enabled": True, **request_url},
            "org_deploy_enabled": False,
            "socket_mode_enabled": not url,
            "token_rotation_enabled": False,
        },
    }
