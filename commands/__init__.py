"""What people type and what follows from it. Knows nothing of Slack or HTTP."""
