"""Twilio's other half: voice calls, and the replies to texts. Both are polled, so neither needs a public address."""
