"""Dispatch mail: from a message's bytes to what it says, by rules that are learnt from one example."""
