import pytest

from policies.explain import explain
from storage.folder import load_template
from tests.folders import Folder


def sentences(department):
    return "\n".join(sentence for topic in explain(department) for sentence in topic.sentences)


@pytest.mark.parametrize(
    ("template", "sentence"),
    [
        ("howard", "needs cover when its last engine is expected away for 45 minutes or more (GO 410.03 §2.1.2)."),
        ("howard", "Filled next, in this order: Stations 4, 8, 10, 5 and 9"),
        ("howard", "each battalion-chief on duty (@bc1, @bc2); then each battalion-chief on call (@oncall)"),
        ("howard", "3 neighbouring stations are expected to have no ambulance for more than 45 minutes"),
        ("howard", "Any dispatcher may also approve a move to Station 7 or 10."),
        ("baltimore", "5 for 35, 34 or 36;"),
        ("baltimore", "All at once: 34 for 5, 35 and 36;"),
        ("carroll", "The rescue task force is: 1 ALS ambulance; 2 BLS ambulances; 1 engine; 2 squads."),
        ("carroll", "Moves are non-emergency.\n"),
        ("winchester", "would leave fewer than 2 engines or 2 ambulances needs approval"),
        ("winchester", "There is no daily digest."),
        ("woodlands", "stays in service for up to 60 minutes; a longer trip puts it out"),
        ("general", "No planned move is a drive of more than 20 minutes."),
    ],
)
def test_a_template_is_stated_back(template, sentence):
    assert sentence in sentences(load_template(template))


def test_a_departments_own_words_are_stated_back(tmp_path):
    words = '[words]\nprefixes.T = "Tanker"\nstatuses."10-19" = "available"\ncommands.oos = "down"'
    said = sentences(Folder(tmp_path).policy(words).load())
    assert '"T" before a number means Tanker.\n"10-19" means available.\n/oos is called /down.' in said
