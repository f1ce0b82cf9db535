"""The regular forms of English words."""

import re

from dialog.languages.inflection import Inflection


class EnglishInflection(Inflection):
    """Goes by endings alone, so it knows no "mice" or "went"."""

    def plural(self, word: str) -> str:
        return re.sub("(?<=[^aeiou])y$", "ie", re.sub("(s|x|z|ch|sh)$", r"\1e", word)) + "s"

    def singular(self, name: str) -> str:
        return re.sub(r"(?<=\w\w[^sui])s$", "", re.sub(r"(?<=[tr])ies$", "y", name))

    def differ_in_number(self, first: str, second: str) -> bool:
        shorter, longer = sorted((first, second), key=len)
        return longer in (shorter + "s", shorter + "es")

    def is_gerund_of(self, word: str, verb: str) -> bool:
        return word in (verb + "ing", verb + verb[-1] + "ing", verb[:-1] + "ing")

    def verbs_of_past(self, word: str) -> set[str]:
        if not word.endswith("ed"):
            return set()
        has_doubled_letter = word[-4:-3] == word[-3:-2]  # As in "stopped".
        return {word[:-1], word[:-2]} | ({word[:-3]} if has_doubled_letter else set())
