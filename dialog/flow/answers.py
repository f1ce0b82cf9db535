"""What may be said in answer to the dialog's own questions."""

from collections import Counter
from functools import cache, lru_cache

from dialog.model.talk_model import Command, Listener, TalkModel
from dialog.model.templates import TemplateCompiler, compile_templates
from dialog.slots.types import NO, YES
from recognizer.language.numbers import cardinal, ordinal
from recognizer.search.word_graph import DICTATION

_CORRECTION = "(no|no I said|no I meant|I said|I meant|sorry|actually|[no] make that)"


@cache
def yes_and_no() -> list[Listener]:
    return [
        Listener(
            "yes",
            "yes",
            compile_templates([f"({YES})", "yes (correct|that's right|do it)"], {}, {}),
        ),
        Listener("no", "no", compile_templates([f"({NO})", "no that's wrong"], {}, {})),
    ]


@cache
def picks(count: int) -> list[Listener]:
    """A listener for each choice, whose intent is its number, and one for none of them."""
    listeners = []
    for n in range(1, count + 1):
        phrases = [f"[number|option] {cardinal(n)}", f"[the] {ordinal(n)} [one]"]
        phrases += ["[the] last [one]"] if n == count else []
        listeners.append(Listener("pick", str(n), compile_templates(phrases, {}, {})))
    neither = compile_templates(["(no|none|neither) [of (them|those|these)]"], {}, {})
    return [*listeners, Listener("no", "no", neither)]


@lru_cache(maxsize=256)
def slot_answers(model: TalkModel, command: Command, asked: str | None) -> Listener:
    """Any of the command's slots in any order, perhaps after "no" or the like.

    A bare value is allowed for the slot that was asked for, and for any other slot whose
    list or type shows which one is meant.
    """
    compiler = TemplateCompiler(model.rules, command.calls)
    graph = compiler.graph
    opening, more, end = graph.add_state(), graph.add_state(), graph.add_state()
    graph.add_arc(0, None, opening)
    graph.add_arc(compiler.add(_CORRECTION, 0), None, opening)
    graph.add_arc(opening, None, more)
    graph.add_arc(compiler.add("[and]", end), None, more, cost=0.5)
    graph.finals[end] = 0.0
    uses = Counter(call.source for call in command.calls.values())
    for name, slot in command.shape.slots.items():
        call = command.calls[name]
        if name == asked and call.source == DICTATION:
            graph.finals[graph.add_arc(0, call)] = 0.0
        elif name == asked or (uses[call.source] == 1 and call.source != DICTATION):
            # Where a bare value could be two things, the one asked for is meant.
            graph.add_arc(opening, call, end, cost=0.0 if name == asked else 1.0)
        for phrase in slot.phrases:
            graph.add_arc(compiler.add(phrase, more), None, end)
    return Listener("answer", command.shape.intent, graph, None, command)
