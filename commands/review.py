"""All that follows from the board as it now stands. It runs after every change, so no handler starts a transfer."""

from commands.change import Change
from commands.cover.absolute_minimum import review_minimums
from commands.cover.next_due import alert_next_due, keep_needed_units_home, report_unfilled
from commands.cover.recommendations import review_service
from commands.cover.reserves import ask_to_stand_down
from commands.decisions.approvals import lapses_at, withdraw_overtaken
from commands.decisions.move_requests import choose_again
from commands.feed.company_calls import review_company_calls
from commands.incidents.alarms import offer_task_forces, summon_for_new_type
from commands.incidents.elapsed import review_elapsed_time
from commands.incidents.endings import close_finished
from commands.incidents.prompts import ask_if_over
from commands.phones.calls import keep_ringing
from commands.requests.requests import keep_asking
from commands.routine.lingering import ask_about_lingering
from commands.transfers.standbys import review_standbys
from commands.transfers.transfer_checks import release_off_duty, release_unneeded, replace_unready
from commands.units.planned import review_trips, start_waiting
from commands.units.staffing import follow_staffing
from policies.roster import Service


def review(change: Change) -> None:
    close_finished(change)
    summon_for_new_type(change)
    review_elapsed_time(change)
    review_company_calls(change)
    follow_staffing(change)
    start_waiting(change)
    again = [review_trips(change)]
    release_off_duty(change)
    replace_unready(change)
    follow_staffing(change)  # a move that has fallen through leaves its crew in quarters
    review_standbys(change)  # one that has ended may free the engine that it rested on
    release_unneeded(change)
    keep_needed_units_home(change)
    unfilled, reserves_due = alert_next_due(change)
    again += reserves_due
    review_standbys(change)  # one whose engine is not coming after all
    choose_again(change)
    withdraw_overtaken(change)
    # Engines first: a spare goes as an engine before it stands in for an ambulance.
    again += [review_service(change, service) for service in Service]
    report_unfilled(change, unfilled)
    ask_to_stand_down(change)
    offer_task_forces(change)  # from the units that those moves leave
    review_minimums(change)
    keep_asking(change)
    keep_ringing(change)
    again.append(ask_if_over(change))
    again += [lapses_at(change, request) for request in change.board.pending()]
    again.append(ask_about_lingering(change))
    change.review_at(min(filter(None, again), default=None))
