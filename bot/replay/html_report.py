"""A replay as one page that needs nothing but a browser."""

from collections import Counter
from dataclasses import astuple

from jinja2 import Environment, PackageLoader, StrictUndefined

from bot.replay import comparison, summary
from bot.replay.charts import Chart, chart, days_a_bar, over_time
from bot.replay.figures import Measure, ServiceFigures
from bot.replay.players import UNKNOWN_DRIVE_MINUTES
from bot.replay.study import Study
from bot.replay.travel import dispatcher
from bot.replay.travel import words as travel_words
from bot.replay.travel.district_map import district_map


def page(study: Study, other: Study | None = None) -> str:
    department, figures = study.department, study.figures
    pages = Environment(loader=PackageLoader("bot.replay", "pages"), autoescape=True, undefined=StrictUndefined)
    pages.trim_blocks = pages.lstrip_blocks = True
    pages.filters["whole"] = "{:,.0f}".format
    days, hours = Counter(at.date() for at in figures.asked), Counter(at.hour for at in figures.asked)
    span = days_a_bar(len(figures.days))
    return pages.get_template("report.html").render(
        policy=department.policy,
        figures=figures,
        say=summary,
        untimed=study.untimed,
        travel_words=travel_words,
        dispatcher=dispatcher,
        travels=[(each, district_map(department, each)) for each in study.travel],
        compared=other and (comparison.table(study, other), comparison.findings(study, other)),
        period={1: "day", 7: "week"}.get(span, f"{span // 7} weeks"),
        services=[(each, _by_day(each.empty), _by_day(each.together), _by_station(each)) for each in figures.services],
        asked_by_day=over_time({day: [days[day]] for day in figures.days}),
        asked_by_hour=chart({f"{hour:02}00": [hours[hour]] for hour in range(24)}),
        unknown_drive=UNKNOWN_DRIVE_MINUTES,
    )


def _by_day(measure: Measure) -> Chart:
    return over_time({day: astuple(minutes) for day, minutes in measure.by_day.items()})


def _by_station(figures: ServiceFigures) -> Chart:
    emptiest_first = sorted(figures.by_station.items(), key=lambda item: -item[1].without)
    return chart({station: astuple(minutes) for station, minutes in emptiest_first})
