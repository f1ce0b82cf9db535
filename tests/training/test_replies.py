"""The model-written replies, and the examples that are drawn from them."""

from random import Random

import pytest

from dialog.understanding.replies.labels import ReplyKind, WordHint, WordRole
from training.replies.composing import composed
from training.replies.templates import Template, draw, read_templates


def test_every_kind_has_replies_and_each_can_be_drawn():
    templates = read_templates()
    assert {template.kind for template in templates} == set(ReplyKind)
    assert all(reply.words for reply in composed(templates, 300, Random(0)))


def test_marks_become_roles():
    _, words = draw(Template(ReplyKind.VALUES, "not {!number} but {=number} *if so*"), Random(1))
    roles = [*dict.fromkeys(word.role for word in words)]
    assert roles == [WordRole.FILLER, WordRole.REFUSED, WordRole.CHANGED, WordRole.MATTERS]


def test_a_restated_value_is_marked_as_held():
    _, words = draw(Template(ReplyKind.YES, "yes {~date}"), Random(0))
    assert {word.hint for word in words[1:]} == {WordHint.HELD}


@pytest.mark.parametrize("text", ["yes {colour}", "(yes|sure", "yes {date"])
def test_a_faulty_mark_is_named_with_its_line(tmp_path, text):
    (tmp_path / "one.txt").write_text(f"# yes\n{text}\n")
    with pytest.raises(ValueError, match=r"one\.txt:2: "):
        read_templates(tmp_path)
