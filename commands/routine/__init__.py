"""What happens by the clock each day: the morning round, the digest and standing reminders."""
