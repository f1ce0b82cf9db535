import os
import random
import re
import subprocess
from dataclasses import replace

import numpy as np
import pytest

import spidget
from dialog.flow.alone import decide_alone
from dialog.model.loading.loader import load_model
from evaluation_ui.agreement.judge import Judge
from evaluation_ui.export import CsvStyle, summary_row, utterance_rows, write_files
from evaluation_ui.manifest import Reference, read_manifest
from evaluation_ui.noise import mix
from evaluation_ui.rates import share, summarise, summarise_by_group
from evaluation_ui.reports.analysis import rejection_trade_off, slot_confusions
from evaluation_ui.reports.comparison import compare_runs, mcnemar
from evaluation_ui.reports.page import render_report
from evaluation_ui.scoring import Outcome, Scored
from evaluation_ui.sentences import draw_sentences
from spidget.shipped import find_model
from tests.support import ROOT, require

CAR = load_model(find_model("car"))
CALL = Reference("Call Room 12!", "call", {"to": "Room 12"})


def scored(reference=CALL, speaker="a", **outcome):
    return Scored("x.wav", reference, Outcome(**outcome), {"speaker": speaker})


@pytest.mark.parametrize(
    ("row", "errors"),
    [
        (
            scored(hypothesis="call room twelve", intent="call", slots={"to": "Room 12"}),
            (False, False, False),
        ),
        (
            scored(hypothesis="um call room 12", intent="call", slots={"to": "Room 12"}),
            (True, False, False),
        ),
        (scored(intent="call", slots={"to": "Room 12", "extra": "x"}), (True, True, False)),
        (scored(intent="text", slots={"to": "Room 2"}), (True, True, True)),
        (scored(Reference(None, "stop", {})), (None, True, True)),
        (scored(Reference(None, "", {})), (None, False, False)),
        (scored(Reference(None, "", {}), error="unreadable"), (None, True, True)),
        (scored(Reference("hi"), hypothesis="Hi."), (False, None, None)),
    ],
)
def test_the_three_kinds_of_error(row, errors):
    assert (row.sentence_error, row.slot_error, row.intent_error) == errors


def test_summaries_have_the_total_first_and_no_rate_without_a_reference():
    rows = [
        scored(Reference(None, "call"), s, intent=i)
        for s, i in (("a", "call"), ("b", ""), ("b", "call"))
    ]
    table = [summary_row(summary) for summary in summarise_by_group(rows)]
    assert [(r["value"], r["sentences"], r["SER"], r["IDER"]) for r in table] == [
        ("", 3, None, 33.33), ("a", 1, None, 0), ("b", 2, None, 50),
    ]  # fmt: skip


def test_wilson_and_mcnemar_against_textbook_values():
    assert share(10, 100)[:3] == pytest.approx((10, 5.52, 17.44), abs=0.01)
    assert (mcnemar(1, 9), mcnemar(0, 0)) == (pytest.approx(22 / 1024), 1)


def test_wer_agrees_with_sclite(tmp_path):
    chance, words = random.Random(0), "red green blue light dark tea milk sugar".split()
    said = [chance.choices(words, k=8) for _ in range(40)]
    heard = [
        [w for word in s for w in chance.choice([[word]] * 9 + [[], ["x"], [word, "y"]])]
        for s in said
    ]
    for name, texts in (("ref", said), ("hyp", heard)):
        (tmp_path / name).write_text(
            "".join(f"{' '.join(t)} (a_{i})\n" for i, t in enumerate(texts))
        )
    arguments = "sclite -r ref trn -h hyp trn -i spu_id -o dtl stdout".split()
    report = subprocess.check_output([require("sctk"), *arguments], cwd=tmp_path, text=True)
    rows = [
        scored(Reference(" ".join(a)), hypothesis=" ".join(b))
        for a, b in zip(said, heard, strict=True)
    ]
    assert summarise(rows).rates["WER"].errors == int(
        re.search(r"Total Error.*\( *(\d+)\)", report)[1]
    )


def test_noise_is_mixed_by_the_loudest_frames():
    speech = np.repeat([1.0, 0.1, 0.0], 2048)
    mixed = mix(speech, np.ones(500), 20, np.random.default_rng(0))
    assert (mixed.max(), mixed[-1] / (mixed[0] - mixed[-1])) == pytest.approx((0.5, 0.1))


def test_csv_suits_excel_and_holds_no_formula():
    rows = [{"a": "=1+1", "b": -1.5, "c": "Zoë; @x", "d": "@cmd", "e": True}]
    assert (
        CsvStyle(";", ",").render(rows).decode()
        == "\ufeffa;b;c;d;e\r\n'=1+1;-1,5;\"Zoë; @x\";'@cmd;1\r\n"
    )


def test_a_manifest_as_people_save_it(write, tmp_path):
    text = "Run 3\n\nAudio; Intent ;Slot: Contact;Car\nclips\\a.wav;Call;'=1+1;van\n;;;\nb.wav;;;\n"
    first, second = read_manifest(write(text.encode("utf-16"), "m.csv"), CAR)
    assert (first.audio, first.groups) == (tmp_path / "clips/a.wav", {"Car": "van"})
    assert (first.reference, second.reference) == (
        Reference(None, "call", {"contact": "=1+1"}),
        Reference(None, "", {}),
    )
    with pytest.raises(spidget.SpidgetError, match=r"m\.csv:2: the audio cell is empty"):
        read_manifest(write("audio,intent\n,call\n", "m.csv"), CAR)


@pytest.mark.parametrize("failure", [OSError(28, "No space left on device"), KeyboardInterrupt()])
def test_a_failed_export_leaves_the_earlier_one_whole(tmp_path, monkeypatch, failure):
    write_files(tmp_path, {"a": b"old", "b": b"old"})
    calls = iter([None, failure])

    def sync(_):
        if error := next(calls):
            raise error

    monkeypatch.setattr(os, "fsync", sync)
    with pytest.raises((spidget.SpidgetError, KeyboardInterrupt)):
        write_files(tmp_path, {"a": b"new", "b": b"new"})
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {
        "a": b"old",
        "b": b"old",
    }


def test_compare_pairs_utterances(write):
    def run(name, intents):
        rows = [
            Scored(f"{n}.wav", Reference(None, "go"), Outcome(intent=i))
            for n, i in enumerate(intents)
        ]
        return write(CsvStyle().render(utterance_rows(rows)), name)

    comparison = compare_runs(
        run("a.csv", ["", "", "", "go", "go"]), run("b.csv", ["go", "go", "", ""])
    )
    test = comparison.tests["IDER"]
    assert (comparison.pairs, comparison.unpaired, *comparison.tests) == (
        4,
        1,
        "IDER",
        "done wrongly",
    )
    assert (test.first, test.second, test.only_first, test.only_second) == (75, 50, 2, 1)


def test_the_report_analyses_and_escapes():
    wrong, right = ("call", {"to": "<b>Al</b>"}), ("call", CALL.slots)
    rows = [
        scored(intent="call", slots=wrong[1], acceptance=0.4, best_guess=wrong),
        scored(intent="call", slots=right[1], acceptance=0.9, best_guess=right),
    ]
    assert slot_confusions(rows) == [(("to", "Room 12", "<b>Al</b>"), 1)]
    lines = {name: dict(points) for name, points in rejection_trade_off(rows, 0.3).lines.items()}
    assert [lines["wrong results accepted"][level] for level in (0.3, 0.5)] == [50, 0]
    assert [lines["commands rejected"][level] for level in (0.3, 0.5, 1)] == [0, 50, 100]
    page = render_report("<i>", rows, 0.3, lambda _: np.zeros(4000))
    assert "&lt;b&gt;Al" in page and "<b>Al" not in page and "<i>" not in page


@pytest.mark.parametrize("name", ["contacts", "radio", "car", "kiosk", "barista", "lights", "bank"])
def test_drawn_sentences_are_seeded_and_mean_what_they_claim(name):
    model, count = load_model(find_model(name)), 24 if name == "bank" else 130
    drawn = draw_sentences(model, datapool := model.new_datapool(), count, seed=1)
    assert (
        drawn
        == draw_sentences(model, datapool, count, seed=1)
        != draw_sentences(model, datapool, count, seed=2)
    )
    for sentence in drawn:
        outcome = Outcome.of(decide_alone(sentence.text, model, datapool), np.zeros(0))
        assert not Scored("", sentence, outcome, judge=Judge(model)).failed, (sentence, outcome)


@pytest.mark.parametrize(
    "slot",
    [
        "{type: date, max: today}",
        "{type: date, min: today, max: '{today + 3 days}'}",
        "{type: time, min: 9 am, max: 11 am}",
        "{type: dateTime, min: tomorrow}",
    ],
)
def test_drawn_dates_and_times_keep_to_their_limits(slot, write):
    spidget = (
        f"{{type: OsrCommand, intent: note, phrases: ['note {{when}}'], slots: {{when: {slot}}}}}"
    )
    model = load_model(write(f"version: 1\ntalks:\n  main:\n    spidgets: [{spidget}]\n"))
    for sentence in draw_sentences(model, datapool := model.new_datapool(), 20, seed=1):
        assert "when" in decide_alone(sentence.text, model, datapool).values, sentence.text


def test_sentences_with_repeats_are_drawn_from_phrases_too():
    model = replace(load_model(find_model("pizza")), sentences=None)
    orders = [s for s in draw_sentences(model, model.new_datapool(), 5, 1) if s.intent == "order"]
    assert orders and all(order.slots and len(order.text.split()) < 30 for order in orders)


def test_a_table_of_sentences_marks_the_values_inside_lists():
    model = replace(load_model(find_model("pizza")), sentences=ROOT / "models/sentences/pizza.csv")
    for sentence in draw_sentences(model, datapool := model.new_datapool(), 12, seed=1):
        outcome = Outcome.of(decide_alone(sentence.text, model, datapool), np.zeros(0))
        assert not Scored("", sentence, outcome, judge=Judge(model)).failed, (sentence, outcome)
