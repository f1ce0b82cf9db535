"""Rewrites a Home Assistant template as phrases, in which each slot has one list."""

import re
from collections.abc import Iterator, Mapping
from itertools import islice, product
from math import prod

from hassil import expression as syntax
from hassil.sample import sample_expression

from dialog.languages.language import Language
from dialog.model.phrases.templates import MAX_NESTING, TemplateError, parse_template

Choice = dict[str, str]
"""The list that fills each slot."""

_MAX_CHOICES = 64
_MAX_NODES = 50_000
_SPELLINGS_COMPARED = 20
_SYNTAX = re.compile(r"[][(){}<>|;\\]")
_SIGN = re.compile(r"[^\w\s']")


def escaped(text: str) -> str:
    return _SYNTAX.sub(r"\\\g<0>", text)


def always_fills(phrase: str, slot: str) -> bool:
    """Whether each sentence of a phrase has the slot in it."""

    def has_slot(node: syntax.Expression) -> bool:
        if isinstance(node, syntax.Alternative):
            return all(map(has_slot, node.items))
        if isinstance(node, syntax.Group):
            return any(map(has_slot, node.items))
        return isinstance(node, syntax.ListReference) and node.slot_name == slot

    return has_slot(parse_template(phrase))


class Rewriter:
    """A rule stays a rule if it holds words only, and means the same in every block."""

    def __init__(self, shared: Mapping[str, str], language: Language) -> None:
        self._language = language
        self.rules: dict[str, str] = {}
        self._shared = shared
        self._nodes = 0

    def phrases(
        self, template: str, local: Mapping[str, str], gap: str = ""
    ) -> Iterator[tuple[str, Choice]]:
        """`gap` is put around the sentence and between its words."""
        tree = self._resolved(template, local, keep_rules=True)
        lists: dict[str, dict[str, None]] = {}
        for reference in _references(tree):
            lists.setdefault(reference.slot_name, {})[reference.list_name] = None
        if prod(map(len, lists.values())) > _MAX_CHOICES:
            raise TemplateError(f"its slots and lists combine in more than {_MAX_CHOICES} ways")
        choices = (dict(zip(lists, chosen, strict=True)) for chosen in product(*lists.values()))
        kept = [pruned for choice in choices if (pruned := _pruned(tree, choice))]
        if not kept:
            raise TemplateError("it fills one slot from two lists at once")
        for pruned in kept:
            text = _with_gaps(pruned, gap) if gap else _written(pruned)
            yield " ".join(text.split()), {r.slot_name: r.list_name for r in _references(pruned)}

    def wordings(self, template: str, most: int) -> list[str]:
        tree = self._resolved(template, {}, keep_rules=False)
        if any(_references(tree)):
            raise TemplateError("it names another list")
        return [*filter(None, dict.fromkeys(_sentences(tree, most)))]

    def _resolved(
        self, template: str, local: Mapping[str, str], keep_rules: bool
    ) -> syntax.Expression:
        def walk(node: syntax.Expression, open_rules: tuple[str, ...]) -> syntax.Expression:
            self._nodes += 1
            if self._nodes > _MAX_NODES or len(open_rules) > MAX_NESTING:
                raise TemplateError("its rules grow too large")
            if isinstance(node, syntax.Group):
                items = [walk(item, open_rules) for item in node.items]
                is_choice = isinstance(node, syntax.Alternative)
                return type(node)(_without_signs(items, self._language) if is_choice else items)
            if not isinstance(node, syntax.RuleReference):
                return node
            if (name := node.rule_name) in open_rules:
                raise TemplateError(f"the rule {name!r} uses itself")
            if (text := local.get(name, self._shared.get(name))) is None:
                raise TemplateError(f"there is no rule {name!r}")
            body = walk(parse_template(text), (*open_rules, name))
            if not keep_rules or name in local or any(_references(body)):
                return body
            # The rules inside it may be the block's own, so its text is what must agree.
            is_same = self.rules.setdefault(name, written := _written(body)) == written
            return node if is_same else body

        self._nodes = 0
        return walk(parse_template(template), ())


def _nodes_of(node: syntax.Expression) -> Iterator[syntax.Expression]:
    yield node
    for item in node.items if isinstance(node, syntax.Group) else ():
        yield from _nodes_of(item)


def _references(node: syntax.Expression) -> Iterator[syntax.ListReference]:
    return (one for one in _nodes_of(node) if isinstance(one, syntax.ListReference))


def _sentences(node: syntax.Expression, most: int) -> list[str]:
    return [" ".join(text.split()) for text in islice(sample_expression(node), most)]


def _without_signs(items: list[syntax.Expression], language: Language) -> list[syntax.Expression]:
    """Of "%" and " percent", or "-" and " ", the second is enough, and reads better."""
    worded = [
        item
        for item in items
        if all(isinstance(one, syntax.Group | syntax.TextChunk) for one in _nodes_of(item))
    ]
    texts = {id(item): _sentences(item, _SPELLINGS_COMPARED) for item in worded}
    signed = {key for key, found in texts.items() if all(map(_SIGN.search, found))}
    # A sign ends the word before it, so what stands in for it must too.
    others = (item for item in worded if id(item) not in signed and _written(item)[:1].isspace())
    said = {language.normalise(text) for item in others for text in texts[id(item)]}
    covered = {
        key
        for key in signed
        if len(texts[key]) < _SPELLINGS_COMPARED
        and said.issuperset(map(language.normalise, texts[key]))
    }
    return [item for item in items if id(item) not in covered]


def _pruned(node: syntax.Expression, choice: Choice) -> syntax.Expression | None:
    """Without the sentences that fill a slot from another list. None if all do."""
    if isinstance(node, syntax.ListReference):
        return node if choice[node.slot_name] == node.list_name else None
    if not isinstance(node, syntax.Group):
        return node
    items = [pruned for item in node.items if (pruned := _pruned(item, choice))]
    is_whole = items if isinstance(node, syntax.Alternative) else len(items) == len(node.items)
    return type(node)(items) if is_whole else None


def _written(node: syntax.Expression) -> str:
    if isinstance(node, syntax.TextChunk):
        return escaped(node.original_text)
    if isinstance(node, syntax.ListReference):
        return f"{{{node.slot_name}}}"
    if isinstance(node, syntax.RuleReference):
        return f"<{node.rule_name}>"
    assert isinstance(node, syntax.Group)
    parts = [_written(item) for item in node.items]
    if isinstance(node, syntax.Permutation):
        return f"({'; '.join(said)})" if (said := [*filter(None, map(str.strip, parts))]) else ""
    if not isinstance(node, syntax.Alternative) or len(set(parts)) == 1:
        return "".join(parts[:1] if isinstance(node, syntax.Alternative) else parts)
    return f"[{'|'.join(filter(None, parts))}]" if "" in parts else f"({'|'.join(parts)})"


def _with_gaps(node: syntax.Expression, gap: str) -> str:
    items = node.items if isinstance(node, syntax.Sequence) else [node]
    parts = (
        re.sub(r"\s+", f" {gap} ", _written(item))
        if isinstance(item, syntax.TextChunk)
        else _written(item)
        for item in items
    )
    return f"{gap} {''.join(parts)} {gap}"
