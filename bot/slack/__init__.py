"""Slack's side of the desk: what comes in becomes an input, and messages become blocks. It only translates."""
