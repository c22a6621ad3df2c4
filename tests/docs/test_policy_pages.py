"""The pages about policy.toml stay true to its schema."""

import re
from pathlib import Path
from typing import get_args, get_origin

from policies.checks.schema import is_table, keys_of
from policies.explain.reference import reference
from policies.phrasebook import VERBS
from policies.settings import Policy
from policies.settings.paging import Incidents
from storage.folder.people import PEOPLE
from storage.folder.reading import Reading
from storage.folder.stations import STATIONS
from storage.folder.travel import TRAVEL
from storage.folder.units import UNITS
from tests.folders import Folder

DOCS = Path(__file__).parents[2] / "docs"
LAYOUTS = (STATIONS, UNITS, PEOPLE, TRAVEL)


def page(name):
    return (DOCS / name).read_text(encoding="utf-8")


def keys_below(kind):
    if is_table(kind):
        for key, inner in keys_of(kind).items():
            yield key
            yield from keys_below(inner)
    for inner in get_args(kind):
        yield from keys_below(inner)


def is_setting(path, kind=Policy):
    if not path:
        return True
    if get_origin(kind) is dict:
        name, inner = get_args(kind)
        return (not hasattr(name, "__members__") or path[0] in list(name)) and is_setting(path[1:], inner)
    if get_origin(kind) is tuple:
        return is_setting(path, get_args(kind)[0])
    return is_table(kind) and path[0] in keys_of(kind) and is_setting(path[1:], keys_of(kind)[path[0]])


def test_the_reference_is_up_to_date():
    mend = "Run: python -m policies.explain.reference > docs/policy-reference.md"
    assert page("policy-reference.md") == reference(), mend


def test_the_reference_has_every_key_and_says_what_it_means():
    text = page("policy-reference.md")
    assert [key for key in keys_below(Policy) if not re.search(rf"[`.\[]{key}[`.\] ]", text)] == []
    assert re.findall(r"^\| `(\w+)`.*\|  \|$", text, re.MULTILINE) == []


def reference_sections():
    return dict(re.findall(r"^## `(\S+)`\n\n(.*?)(?=^## |\Z)", reference(), re.MULTILINE | re.DOTALL))


def test_every_table_in_the_reference_has_a_description_of_its_own():
    openings = [re.sub(r"\*\w+\.\* ?", "", text.splitlines()[0]) for text in reference_sections().values()]
    assert [opening for opening in openings if not opening or opening.startswith("|")] == []
    assert len(set(openings)) == len(openings) > 30


def test_a_table_that_its_key_describes_is_not_described_again_by_its_class():
    opening = reference_sections()["[[incidents.working_fire_dispatch]]"].splitlines()[0]
    assert opening == Incidents.model_fields["working_fire_dispatch"].description


def test_tables_that_share_keys_do_not_borrow_each_others_descriptions():
    sections = reference_sections()
    digest, reminders = (set(re.findall(r"^\| `.*", sections[name], re.M)) for name in ("[digest]", "[[reminders]]"))
    assert digest and reminders and digest.isdisjoint(reminders)


def test_each_setting_command_and_column_in_the_clause_table_exists():
    columns = {f"{layout.file}: {column}" for layout in LAYOUTS for column in layout.columns}
    rows = [line for line in page("clauses.md").splitlines() if line.startswith("|")]
    named = re.findall("`([^`]+)`", "\n".join(rows))

    def exists(name):
        if name.startswith("/"):
            return name.split()[0][1:] in VERBS
        return name in columns or name == "watchdesk check" or is_setting(name.split("."))

    assert len(named) > 100
    assert [name for name in named if not exists(name)] == []
    assert not exists("coverage.engine.every_station.minuts")


def test_the_setup_page_lists_every_column():
    assert [c for layout in LAYOUTS for c in layout.columns if f"`{c}`" not in page("setup.md")] == []


def test_the_setup_pages_examples_make_a_department_with_nothing_to_mend(tmp_path):
    folder = Folder(tmp_path)
    for file, rows in re.findall(r"### (\w+\.csv)\n.*?```csv\n(.*?)```", page("setup.md"), re.DOTALL):
        folder.write(file, rows)
    for lines in re.findall(r"```toml\n(.*?)```", page("setup.md"), re.DOTALL):
        folder.append("policy.toml", lines)
    reading = Reading(tmp_path)
    assert reading.problems == []
    assert list(reading.department.stations) == ["1", "2", "3"]
    assert reading.department.policy.words.prefixes == {"t": "Tanker"}
