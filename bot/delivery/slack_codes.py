"""Slack's error codes, by what each means for delivery. Dispatch is told of any code that is not here."""

from enum import Enum, auto


class Cause(Enum):
    MISSING = auto()
    ARCHIVED = auto()
    NOT_JOINED = auto()
    RESTRICTED = auto()
    NO_ACCOUNT = auto()
    OTHER = auto()


# About where a message was sent. It goes elsewhere.
CAUSES = {
    "channel_not_found": Cause.MISSING,
    "is_archived": Cause.ARCHIVED,
    "not_in_channel": Cause.NOT_JOINED,
    "restricted_action": Cause.RESTRICTED,
    "restricted_action_read_only_channel": Cause.RESTRICTED,
    "restricted_action_thread_only_channel": Cause.RESTRICTED,
    "user_not_found": Cause.NO_ACCOUNT,
    "user_disabled": Cause.NO_ACCOUNT,
    "cannot_dm_bot": Cause.NO_ACCOUNT,
    "access_denied": Cause.OTHER,
    "ekm_access_denied": Cause.OTHER,
    "no_permission": Cause.OTHER,
}

# About the app, or the network that it calls from. The message is kept until someone has mended that.
TOKEN_REFUSED = frozenset({
    "invalid_auth", "not_authed", "account_inactive", "token_revoked", "token_expired", "missing_scope",
    "accesslimited",
})  # fmt: skip

# These pass by themselves.
LIMITS = frozenset({"ratelimited", "rate_limited", "message_limit_exceeded"})
MIGRATING = frozenset({"org_login_required", "team_added_to_org"})
SERVER_ERRORS = frozenset(
    {"internal_error", "fatal_error", "service_unavailable", "request_timeout", "server_error", "update_failed"}
)

# The message can no longer be edited. For a channel that is archived or deleted, chat.update says `is_inactive`.
GONE = frozenset({"message_not_found", "cant_update_message", "edit_window_closed", "is_inactive"})

# Their callers have another way to go on: plain text, a direct message, an example in place of a form.
_WORKED_AROUND = frozenset({
    "invalid_blocks", "invalid_blocks_format", "msg_blocks_too_long", "msg_too_long", "invalid_metadata_format",
    "restricted_action_non_threadable_channel", "restricted_action_thread_locked", "thread_not_found",
    "already_pinned", "users_not_found", "user_not_visible", "user_not_in_channel", "expired_trigger_id",
    "exchanged_trigger_id", "invalid_trigger_id", "unknown_method", "no_pin", "not_pinned",
})  # fmt: skip

KNOWN = frozenset(CAUSES) | TOKEN_REFUSED | LIMITS | MIGRATING | SERVER_ERRORS | GONE | _WORKED_AROUND
