"""The real desk with no Slack: a chat pane, a clock that can jump and a guide. `serve` mounts none of it."""
