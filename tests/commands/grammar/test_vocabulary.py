"""The vocabulary is data, so a slip in it would otherwise pass in silence."""

from collections import defaultdict

import pytest

from commands.grammar.words import words_of
from policies.phrasebook import TOPICS, vocabulary


@pytest.mark.parametrize("topic", TOPICS)
def test_no_phrase_has_two_senses_in_one_topic(topic):
    senses = defaultdict(set)
    for sense, phrases in vocabulary()[topic].items():
        for phrase in phrases:
            senses[" ".join(word.text for word in words_of(phrase))].add(sense)
    assert {phrase: found for phrase, found in senses.items() if len(found) > 1 or not phrase} == {}
