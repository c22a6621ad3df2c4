"""The form behind an incident's Correct button."""

from collections.abc import Mapping

from commands.incidents.incident_text import incident_line
from commands.screens.form_parts import Field, Form, Option, Submission
from commands.view import View
from policies.chains import is_officer

DETAILS = ("address", "type", "box")


def correction_form(view: View, handle: str, number: str) -> Form | None:
    incident = view.board.incidents.get(int(number)) if number.isdecimal() and len(number) < 10 else None
    if not (incident and incident.open and is_officer(view.department, view.lineup.acting(handle))):
        return None
    labels = (view.say("form.address"), view.say("form.call_type"), view.say("form.box"))
    fields = (
        Field("detail", view.say("form.what_is_wrong"), tuple(map(Option, labels, DETAILS)), DETAILS[0]),
        Field("value", view.say("form.should_be"), hint=view.say("form.correct_hint")),
    )
    title, submit = view.say("form.correct_title", number=incident.id), view.say("form.correct_submit")
    return Form(f"correct:{incident.id}", title, submit, fields, incident_line(view, incident))


def correction_submission(view: View, number: str, typed: Mapping[str, str]) -> Submission:
    if typed.get("detail") not in DETAILS or not number.isdecimal():
        return Submission(errors={"detail": view.say("form.unknown")})
    if not typed.get("value"):
        return Submission(errors={"value": view.say("form.value_missing")})
    return Submission(f"/incident #{number} correct {typed['detail']} {typed['value']}", refusal_field="value")
