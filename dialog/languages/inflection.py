"""The forms of a word. A language overrides those that it has."""


class Inflection:
    """By default, every word has one form."""

    def plural(self, word: str) -> str:
        """Return a noun for several things, for a prompt."""
        return word

    def singular(self, name: str) -> str:
        """Return the name of a list for one of its entries: "city" for "cities"."""
        return name

    def differ_in_number(self, first: str, second: str) -> bool:
        """Whether one is the plural of the other."""
        return False

    def is_gerund_of(self, word: str, verb: str) -> bool:
        """Whether the word is the verb as it stands after the words of `before_gerund`."""
        return False

    def verbs_of_past(self, word: str) -> set[str]:
        """Return the verbs that the word may be the past of. It then reports, and asks nothing."""
        return set()
