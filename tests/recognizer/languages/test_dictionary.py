from collections import defaultdict

from recognizer.languages.en.dictionary import dictionary_lines, look_up
from recognizer.languages.phones import parse_phones


def test_every_word_is_found_with_all_its_variants():
    listed = defaultdict(list)
    for line in dictionary_lines():
        head, phones = line.split(" ", 1)
        listed[head.partition("(")[0]].append(parse_phones(phones))
    assert len(listed) > 120_000
    assert [word for word, variants in listed.items() if look_up(word) != variants] == []


def test_other_text_is_not_found():
    for word in ("", " ", "!", "~", "zzzzzz", "spidget", "caf\u00e9", "\ud800", "comput"):
        assert look_up(word) == []
