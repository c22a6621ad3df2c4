"""All that follows from the board as it now stands. It runs after every change, so no handler starts a transfer."""

from commands.absolute_minimum import review_minimums
from commands.alarms import offer_task_forces
from commands.approvals import withdraw_overtaken
from commands.incidents import close_finished
from commands.move_requests import choose_again
from commands.next_due import alert_next_due
from commands.planned import start_waiting
from commands.recommendations import review_service
from commands.requests import keep_asking
from commands.shift import REVIEW, Shift
from commands.standbys import review_standbys
from commands.transfer_checks import release_unneeded, replace_unready
from policies.roster import Service


def review(shift: Shift) -> None:
    close_finished(shift)
    start_waiting(shift)
    replace_unready(shift)
    review_standbys(shift)  # one that has ended may free the engine that it rested on
    release_unneeded(shift)
    alert_next_due(shift)
    review_standbys(shift)  # one whose engine is not coming after all
    choose_again(shift)
    withdraw_overtaken(shift)
    # Engines first: a spare goes as an engine before it stands in for an ambulance.
    again = [review_service(shift, service) for service in Service]
    offer_task_forces(shift)  # from the units that those moves leave
    review_minimums(shift)
    keep_asking(shift)
    again += [request.when.end for request in shift.board.pending() if request.when]
    shift.set_deadline(REVIEW, "", min(filter(None, again), default=None))
