import pytest

from bot.demo.guide import Guide
from bot.demo.sandbox import Sandbox
from commands.inputs import Typed
from policies.board import RequestStatus, TransferStatus
from policies.messages import Topic
from storage.folder import TEMPLATES, load_template


def follow(sandbox, guide, steps=99):
    """Each step that was taken, with the messages that it sent."""
    taken = []
    while guide.step and len(taken) < steps:
        outcomes = [sandbox.play(action) for action in guide.step.actions]
        assert all(outcome.answer.ok for outcome in outcomes)
        taken.append((guide.step, [message for outcome in outcomes for message in outcome.messages]))
        guide.move_on()
    return taken


@pytest.mark.parametrize("template", TEMPLATES)
def test_every_template_gets_the_whole_minute(template):
    with Sandbox(load_template(template)) as sandbox:
        _, (cover, _), (_, escalated), (approval, _), _, (_, paged) = follow(sandbox, Guide(sandbox))
        view = sandbox.desk.view()
    request = next(request for request in view.board.requests.values() if request.status is RequestStatus.APPROVED)
    assert any(state.runs_as for state in view.board.units.values())
    assert ("recommendation" in cover.title) == request.is_recommendation
    assert any(not message.edit for message in escalated)
    assert approval.actions[0].text.startswith("/mdo approve")
    assert TransferStatus.RESPONDING in {transfer.status for transfer in view.board.open_transfers()}
    assert [m.to for m in paged if m.loud and m.topic is Topic.PAGE] == [view.policy.channels.bulletin]


def test_where_the_policy_has_an_ambulance_rule_the_mdo_approves_with_no_number():
    with Sandbox(load_template("howard")) as sandbox:
        guide = Guide(sandbox)
        follow(sandbox, guide, 3)
        assert guide.step.actions == (Typed("mdo", "/mdo approve"),)


def test_it_passes_over_what_the_visitor_has_already_done():
    with Sandbox(load_template("howard")) as sandbox:
        guide = Guide(sandbox)
        follow(sandbox, guide, 2)
        sandbox.play(Typed("bc1", "/bc approve"))
        guide.look_again()
        assert guide.step.title == "The crew answers"


def test_it_builds_on_a_recommendation_that_the_visitor_caused():
    with Sandbox(load_template("howard")) as sandbox:
        guide = Guide(sandbox)
        follow(sandbox, guide, 1)
        sandbox.play(Typed("officer9", "/oos Engine 91 pump failure 3h"))
        guide.look_again()
        _, (approval, _) = follow(sandbox, guide, 2)
        assert approval.actions == (Typed("bc1", "/mdo approve 1"),)


def test_working_out_a_step_changes_nothing():
    with Sandbox(load_template("howard")) as sandbox:
        before = sandbox.desk.store.board()
        assert Guide(sandbox).step
        assert sandbox.desk.store.board() is before
        assert sandbox.desk.store.outbox.drain() == []


def test_the_spare_of_the_first_step_is_not_what_breaks_down_in_the_second():
    with Sandbox(load_template("township")) as sandbox:
        _, (_, messages) = follow(sandbox, Guide(sandbox), 2)
    assert messages and not any("running as" in message.text for message in messages)
