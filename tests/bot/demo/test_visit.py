import random
from datetime import timedelta

import pytest

from bot.demo.visit import Seat, Visit
from bot.wallboard.wall import Wall
from storage.folder import TEMPLATES, load_template


def test_a_later_alarm_goes_in_the_pages_thread_and_edits_the_page():
    visit, seat = Visit(load_template("carroll")), Seat("officer3", "#dispatch")
    visit.type(seat, "/incident working fire box 3-9 at 120 Main St")
    visit.type(seat, "/incident second alarm staging the high school")
    page, reply = (post for post in visit.frame()["posts"] if post["room"] == "#bulletin")
    assert (page["loud"], page["edited"]) == (True, True)
    assert (reply["loud"], reply["parent"]) == (False, page["id"])


@pytest.mark.parametrize("template", TEMPLATES)
def test_a_visitor_who_wanders_is_only_offered_steps_that_work(template):
    department, lot, wall = load_template(template), random.Random(template), Wall()
    visit = Visit(department)
    commands = (
        "/oos {} 2h",
        "/ins {}",
        "/unit {} committed",
        "/transfer {} to 1",
        "/transfer aid engine to Next County",
    )
    while guide := (frame := visit.frame())["guide"]:
        visit.take_step("dispatch", guide["number"])
        assert not any(post["refused"] for post in visit.frame()["posts"][len(frame["posts"]) :])

        seat = Seat(lot.choice(list(department.people)[:3]), "#dispatch")
        visit.type(seat, lot.choice(commands).format(lot.choice(list(department.units))))
        button = lot.choice([button for post in visit.frame()["posts"] for button in post["buttons"]])
        visit.press(seat, button["value"], button["form"])
        visit.pass_time(timedelta(minutes=lot.choice((0, 1, 6))))
        assert wall.frame(visit.sandbox.desk)["stale"] == ""
