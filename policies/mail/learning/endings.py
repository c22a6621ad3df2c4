"""What, in an example, shows that units have cleared or that the incident is closed."""

import re
from collections.abc import Iterator

from policies.mail import layout, looks
from policies.mail.clears import cleared_units
from policies.mail.learning.candidates import candidates, headings_above, labels_in
from policies.mail.learning.example import CannotLearn, Spot, Values
from policies.mail.learning.trials import Trial, same_units
from policies.mail.vocabulary import CANCELS, CLEARS, CLOSES, LABELS, LINKS, any_of, words_in
from policies.settings.mail import Format, Place

_CLEAR = re.compile(any_of(CLEARS))
_ENDING = re.compile(any_of(CLEARS | CLOSES))
_THEN_A_TIME = re.compile(rf"(\W{{1,8}}?(?:at )?)(?:({looks.DATE})\s+)?{looks.TIME}")


def with_endings(trial: Trial, values: Values, *, is_new: bool) -> Format:
    """A new format that is all about a clear is used only for messages that say so."""
    if values.cleared and not _reads_cleared(trial, trial.format.cleared, values):
        by_unit = next((place for place in _unit_by_unit(trial, values) if _reads_cleared(trial, place, values)), None)
        if by_unit and not trial.format.cleared:
            trial = trial.having(cleared=by_unit)
        elif not values.closed:
            trial = _cleared_by_words(trial, values, is_new=is_new)
    if values.closed and not (trial.format.closed and trial.sheet().says(trial.format.closed)):
        if trial.format.closed:
            raise CannotLearn("This format has another way to say that an incident is closed.")
        test = _test_for(trial, CLOSES | CANCELS, "--closed")
        trial = trial.having(closed=test, only_if=test if is_new and not trial.format.cleared else trial.format.only_if)
    return trial.format


def _reads_cleared(trial: Trial, place: Place | None, values: Values) -> bool:
    return place is not None and same_units(cleared_units(trial.sheet(), place), values.cleared)


def _cleared_by_words(trial: Trial, values: Values, *, is_new: bool) -> Trial:
    if trial.format.cleared or not same_units(trial.sheet().units, values.cleared):
        raise CannotLearn("Nothing in the message sets the --cleared units apart from the others. Try another.")
    test = _test_for(trial, CLEARS, "--cleared")
    return trial.having(cleared=test, only_if=test if is_new else None)


def _unit_by_unit(trial: Trial, values: Values) -> Iterator[Place]:
    """A column of a table, a mark beside each unit, or a list of its own."""
    mentions = [spot for spot in trial.spots(values.cleared[0]) if not spot.subject]
    rows = [spot for unit in (*values.units, *values.cleared)[:30] for spot in trial.spots(unit) if not spot.subject]
    headings = dict.fromkeys(heading for spot in rows for heading, _ in headings_above(spot))
    for heading in sorted(filter(_ENDING.search, headings), key=lambda heading: not _CLEAR.search(heading)):
        yield Place(under=heading, says="{time}", one_per_line=True)
        yield Place(under=heading, says="{number}", one_per_line=True)
    own_list = trial.place_of_units(values.cleared)
    if own_list and _CLEAR.search(own_list.label or own_list.under or own_list.after or ""):
        yield own_list
    # Where all stand in one list and nowhere else, a word with no time is about the whole message.
    one_list = not values.units and len(mentions) == 1 and bool(trial.list_spots(values.cleared))
    for spot in reversed(mentions):
        below = spot.text[spot.end : spot.end + 400].partition("\n\n")[0]
        for text in (spot.tail, spot.lead, below):
            marks = (_with_its_time(word, text) for word in _CLEAR.finditer(text))
            yield from (Place(marked=mark) for mark in marks if "{time}" in mark or not one_list)
    # Failing a usual word: whatever stands last on the unit's last line, if that is a line of times.
    for spot in mentions[-1:]:
        words = list(re.finditer(r"\b[^\W\d_]{2,20}\b(?<![AP]M)", spot.tail))
        if words and re.search(looks.TIME, spot.lead + spot.tail) and (len(mentions) > 1 or values.units):
            yield Place(marked=_with_its_time(words[-1], spot.tail))
    if own_list and values.units:
        yield own_list


def _with_its_time(word: re.Match[str], text: str) -> str:
    """ "CLR" may be printed for every unit, and mean something only once it has a time."""
    timed = _THEN_A_TIME.match(text, word.end())
    if not timed or "\n" in timed[1] or "{" in timed[1]:
        return word[0]
    return word[0] + re.sub(r"\s+", " ", timed[1]) + ("{date} {time}" if timed[2] else "{time}")


def _test_for(trial: Trial, usual: frozenset[str], flag: str) -> Place:
    sheet = trial.sheet()
    tests = sorted(_tests(trial, usual), key=lambda test: test[0])
    for place in (*(place for _, place in tests), *_titles(trial)):
        if sheet.says(place):
            return place
    raise CannotLearn(f"No word in the message shows {flag}. Leave that out, or try another message.")


def _tests(trial: Trial, usual: frozenset[str]) -> Iterator[tuple[float, Place]]:
    sheet = trial.sheet()
    for text, in_subject in ((trial.letter.subject, True), (sheet.body, False)):
        in_a_name = rf"(?:{'|'.join(word.title() for word in sorted(usual))})(?=[A-Z][a-z])"  # as in "CloseTime"
        for word in list(re.finditer(f"{any_of(usual)}|{in_a_name}", text))[:200]:
            spot = Spot(text, *word.span(), in_subject)
            marks_a_unit = trial.format.cleared and any(unit in spot.lead + spot.tail for unit in sheet.units)
            if in_subject:
                yield 0.5, Place(subject=True, says=word[0])
            elif label := _label_round(spot):
                yield 0.4 + 2 * bool(marks_a_unit), Place(label=label, says="{time}")
            elif not _is_heading(spot):
                yield from ((risk + 3 * bool(marks_a_unit), place) for risk, place in _tests_in_body(trial, spot))


def _tests_in_body(trial: Trial, spot: Spot) -> Iterator[tuple[float, Place]]:
    values = trial.sheet().values
    for option in candidates("says", spot, trial.format, values):
        place = option.place.model_copy(update={"says": spot.written, "by_look": False})
        notes = {"notes", "note", "comments", "remarks", "narrative", "info"}.intersection(words_in(place.label or ""))
        if place.enclosed:
            yield (
                option.risk + 5 * bool(notes),
                place.model_copy(update={"after": None, "before": place.before[-4:] if place.label else ()}),
            )
        elif place.after and not place.line:
            yield option.risk, place.model_copy(update={"before": ()})
    lead = spot.lead.lstrip(" \t*-=[(<")
    if re.fullmatch(r"[A-Za-z :]{0,30}", lead):
        yield 1.8 if lead else 1.2, Place(says=lead + spot.written)


def _label_round(spot: Spot) -> str | None:
    """The label that the word is part of, as in "Call closed:". It may be printed while the call is still open."""
    line, at = spot.lead + spot.written + spot.tail, len(spot.lead)
    for label, start, end in labels_in(line):
        if start <= at < end and re.search(looks.TIME, layout.value_after(line, end)):
            cell = re.split(r"\t|  ", line[:end])[-1].strip()
            return cell if re.fullmatch(r"[^\d{}]{1,40}", cell) else label
    cell = re.split(r"\t|  ", spot.lead)[-1] + spot.written
    return cell if re.match(rf"(?:\t|  )\s*(?:{looks.DATE} )?{looks.TIME}", spot.tail) and len(cell) < 40 else None


def _is_heading(spot: Spot) -> bool:
    """A table's heading, or an empty label, is there in every message."""
    line = spot.lead + spot.written + spot.tail
    return spot.tail.strip() == ":" or (len(re.split(r"\t|\||  +", line.strip())) > 2 and not re.search(r"\d", line))


def _titles(trial: Trial) -> Iterator[Place]:
    """With no usual word, such a message is known by its title, as "Run Report" or "Unit Times"."""
    sheet, unlike_a_dispatch = trial.sheet(), not (trial.format.type and trial.format.address)
    for text, in_subject in (
        (trial.letter.subject, True),
        *((line, False) for line in layout.lines_of(sheet.body)[:60]),
    ):
        for value in filter(None, sheet.values.values()):
            text = text.replace(value, "0")
        title = re.search(r"[^\W\d_]{2,20}(?: [^\W\d_]{2,20}){0,3}", text)
        words = set(words_in(title[0])) if title else set()
        if title and (
            words & {"report", "times", "summary"} or (unlike_a_dispatch and words - LABELS - LINKS and not in_subject)
        ):
            yield Place(subject=in_subject, says=title[0])
            yield Place(line=1, says=title[0])
    fields = (
        layout.fields_of(sheet.body, trial.format.separator) if trial.format.separator and unlike_a_dispatch else []
    )
    for number, field in enumerate(fields, 1):
        if re.fullmatch(r"[A-Za-z][\w -]{0,20}", field) and not trial.value_words.intersection(words_in(field)):
            yield Place(field=number, says=field)
