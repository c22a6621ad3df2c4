"""A department that works shifts, and calendars for it."""

from tests.firehouse import Firehouse
from tests.serving import department_folder

ABC = '[rotation]\npattern = "ABC"\nfirst_day = "2026-03-02"\nrelief = ["0700"]'
PEOPLE = """handle,name,slack_id,roles,station,unit,duty,shift,phone,calendar
dispatch,Dispatch,U0DISPATCH,dispatcher,,,,,,
ames,Chief Ames,U0AMES,battalion-chief,1,Battalion 1,,a,+14105550111,
boyd,Chief Boyd,U0BOYD,battalion-chief,1,Battalion 1,,B Shift,+14105550112,
cruz,Chief Cruz,U0CRUZ,battalion-chief,1,Battalion 1,,C,+14105550113,
deputy,Deputy,U0DEPUTY,battalion-chief,,,on-call,,+14105550114,
captain,Captain,U0CAPTAIN,officer,2,,,,+14105550115,
crew9,Crew 9,U0CREW9,crew,9,,,A,+14105550119,
"""
BREAKDOWN = "@crew9 /oos Engine 91 pump 3 days"


def shift_house(policy=ABC, people=PEOPLE, **changes):
    return Firehouse("howard", policy=policy, people=people, **changes)


def shift_folder(parent, policy=ABC, people=PEOPLE):
    folder = department_folder(parent, policy=policy)
    (folder / "people.csv").write_text(people)
    return folder


def with_calendar(address):
    """Chief Ames leaves the rotation, and works by a calendar."""
    return PEOPLE.replace(",a,+14105550111,", f",,+14105550111,{address}")


def calendar(*events):
    """Each event is its lines, with spaces between."""
    lines = ["BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//test//EN"]
    for number, event in enumerate(events):
        own_uid = [] if "UID:" in event else [f"UID:{number}"]
        lines += ["BEGIN:VEVENT", "DTSTAMP:20260101T000000Z", *own_uid, *event.split(), "END:VEVENT"]
    return "\r\n".join([*lines, "END:VCALENDAR", ""])
