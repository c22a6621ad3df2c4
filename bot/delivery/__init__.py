"""From the outbox to Slack, and to phones.

The `courier` reads new parcels into the `backlog`, whose `lanes` say what may leave now. A new message goes through the
stages in `posting`, an edit through those in `editing`; `compose` writes what they send, `slack_line` carries it,
and `journal` records each step. Every failure is `Temporary`, and tried again, or `Permanent`, and falls back.
"""
