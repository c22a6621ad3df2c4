"""What Twilio is told to say."""

from xml.sax.saxutils import escape

LONGEST_SPEECH = 3800  # of the 4,000 characters that a call's TwiML may have
RING_SECONDS = 40
CALL_ENDED = frozenset({"completed", "busy", "failed", "no-answer", "canceled"})


def call_fields(speech: str) -> dict[str, str]:
    """It is said twice, after a second in which to lift the phone. Whatever people typed stays text."""
    plain = "".join(character if character.isprintable() else " " for character in speech)[:LONGEST_SPEECH]
    while len(escape(plain)) > LONGEST_SPEECH:
        plain = plain[:-100]
    twiml = f'<Response><Pause length="1"/><Say loop="2">{escape(plain)}</Say></Response>'
    return {"Twiml": twiml, "Timeout": str(RING_SECONDS)}
