"""Filling in what release 0.1.0 did not record, so that whatever it left half done carries on undisturbed."""

from commands.change import Change
from commands.transfers.transfers import accept_objections
from policies.board import Interrupted, Status, TransferStatus
from policies.records import replace

UPGRADED = "upgraded"


def upgrade_board(change: Change) -> None:
    """Once for each database, before its first review."""
    if UPGRADED in change.board.counters:
        return
    change.board.counters[UPGRADED] = 1
    _note_who_had_a_turn(change)
    _note_interrupted_third_runs(change)
    alerted = (transfer for transfer in change.board.open_transfers() if transfer.status is TransferStatus.ALERTED)
    accept_objections(change, [transfer.move for transfer in alerted])


def _note_who_had_a_turn(change: Change) -> None:
    """Whoever has a copy of a request, or of a plan that it superseded, is not woken for it again."""
    requests = change.board.requests
    for request in change.board.pending():
        plans = [request]
        for earlier in reversed(requests.values()):
            if earlier.successor == plans[-1].id:
                plans.append(earlier)
        asked = {to.removeprefix("@") for plan in plans for to in plan.told if to.startswith("@")}
        requests[request.id] = replace(request, had_turn=tuple(sorted(asked)))


def _note_interrupted_third_runs(change: Change) -> None:
    """Their estimates were not kept, so each ends with its call, and the chain is told."""
    for state in [state for state in change.board.units.values() if state.from_third_run]:
        over = Interrupted(Status.THIRD_RUN, state.since, until=state.since)
        change.board.units[state.name] = replace(state, from_third_run=False, interrupted=over)
