"""A return to service. It stands only if nothing in the clause could mean "not yet", as any unknown word could."""

from commands.change import Change, Refusal
from commands.grammar.senses import Sense
from commands.grammar.spans import Sentence
from commands.grammar.time_phrases.parts import Role
from commands.grammar.times import Timed, has_just_passed
from commands.grammar.units import vehicle
from commands.readings.units.clauses import BREAKS, LINKS, Clause
from commands.readings.units.details import is_broken, read_detail
from commands.readings.units.reports import SetStatus, offers
from policies.board import Status
from policies.wording import listed

_NOT_YET = (Sense.NOT, Sense.HEDGE, Sense.CONDITION, Sense.FUTURE, Sense.LATER, Sense.ERRAND, Sense.CANCEL)
_UNFINISHED = (Sense.UNFINISHED, Sense.BUT, Sense.ASIDE)


def read_return(change: Change, clause: Clause, units: tuple[str, ...]) -> SetStatus:
    """Refuses a doubtful one, with a button for it and one for any new estimate."""
    report = SetStatus(units, Status.AVAILABLE, repaired=clause.said.has(Sense.REPAIRED))
    if not (_is_put_off(change, clause) or _has_unknown_words(clause) or _is_unfinished(change, clause)):
        return report
    status, when = vehicle(change, units[0]).status, read_detail(change, clause, units[0], ()).timed.when
    still_away = [SetStatus(units, status, Timed(when=when))] if when and status is not Status.AVAILABLE else []
    text = clause.said.typed or clause.whole.typed
    raise Refusal("ins.now", text=text, units=listed(units), buttons=offers(change, report, *still_away))


def tells_of_an_end(said: Sentence) -> bool:
    """As in "pump fixed", "new tires", "back from the shop" and "it was a fuse"."""
    return said.has(Sense.REPAIRED, Sense.MENDED, Sense.FROM, Sense.WAS) or bool(said.find("NO BROKEN"))


def _is_put_off(change: Change, clause: Clause) -> bool:
    """It is denied, doubted, asked about, contradicted, or given a time that is still to come."""
    said = clause.said
    times = (span.time for span in said if span.time and span.time.role is not Role.PAST)
    return (
        said.has(*_NOT_YET)
        or clause.whole.is_question
        or "?" in clause.whole.text
        or not all(has_just_passed(change, time) for time in times)
        or any(claim.negation or claim.status not in (Status.AVAILABLE, Status.HOSPITAL) for claim in clause.claims)
        or any(map(_ends_in_no_or_minutes, said.split(*BREAKS)))
        or (said.has(Sense.STILL) and not said.find("STILL AVAILABLE|UP"))
    )


def _ends_in_no_or_minutes(phrase: Sentence) -> bool:
    last = phrase.without(*LINKS)[-1:]
    return last.has(Sense.NO) or (last.has(Sense.NUMBER) and not phrase.has(Sense.TEXT))


def _has_unknown_words(clause: Clause) -> bool:
    """As in "in a jiffy". They do no harm in a greeting, before news of a repair, or once it is said to be back."""
    statuses, unknown = {claim.span for claim in clause.claims}, False
    for phrase in clause.said.split(*BREAKS):
        says_it_is_back = not statuses.isdisjoint(phrase)
        if tells_of_an_end(phrase):
            unknown = False
        elif phrase[-1].start > clause.subject[0].start:
            unknown = unknown or _is_not_understood(phrase.until(Sense.WITH) if says_it_is_back else phrase)
        if says_it_is_back:
            break
    return unknown


def _is_not_understood(phrase: Sentence) -> bool:
    """A name is, by its capital: "clear Mercy General". Work under way is not: "restocking"."""
    names = [span for span in phrase[1:] if phrase.typed_of(span).istitle()]
    is_under_way = any(span.words.endswith("ing") for span in phrase.only(Sense.FAULT))
    return phrase.less(names).has(Sense.TEXT, Sense.FINDS) or is_under_way


def _is_unfinished(change: Change, clause: Clause) -> bool:
    """Once it is said to be back, trouble is only a remark: "in service, but needs fuel"."""
    is_back = any(claim.span.sense in (Sense.AVAILABLE, Sense.UP) for claim in clause.claims)
    if is_back and not clause.lead.has(Sense.UNFINISHED):
        return False
    return clause.said.has(*_UNFINISHED) or _ends_in_trouble(change, clause.said)


def _ends_in_trouble(change: Change, said: Sentence) -> bool:
    """As in "fixed, then it died again". But "fixed, bad battery" only names what was wrong."""
    is_unwell = is_mended = False
    for phrase in said.split(*BREAKS):
        is_a_label = not phrase.without(Sense.BROKEN, Sense.FAULT, Sense.TEXT) and phrase[-1].sense is not Sense.BROKEN
        if tells_of_an_end(phrase):
            is_unwell, is_mended = False, True
        elif _is_trouble(change, phrase) and not (is_mended and is_a_label):
            is_unwell = True
    return is_unwell


def _is_trouble(change: Change, phrase: Sentence) -> bool:
    """As in "flat", "no lights" and "same problem", but not "no leaks"."""
    if is_broken(change, phrase):
        return not phrase.opens_with(Sense.NO)
    return phrase.find("DOWN|OTHER_PARTY|IN_THE_SHOP", "NO|ALSO FAULT") is not None
