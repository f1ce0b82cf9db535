"""Manifests of typed rows, from the file to the results."""

import csv
import io
import json
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest
import soundfile

import spidget
from evaluation_ui.driver import evaluate
from evaluation_ui.export import CsvStyle
from evaluation_ui.manifest import read_manifest
from evaluation_ui.reports.comparison import compare_runs
from evaluation_ui.setup import Setup, judge_of, load_setup
from spidget.commands.evaluate import run
from spidget.commands.recognize import recognize
from tests.support import command, speech

SLOTS = {
    "time": {"type": "time"}, "date": {"type": "date"}, "moment": {"type": "dateTime"},
    "length": {"type": "duration"}, "sum": {"type": "money"}, "answer": {"type": "yesNo"},
    "number": {"type": "number", "min": -9, "max": 9000, "decimals": 2},
    "code": {"type": "digits", "min": 3, "max": 3}, "word": {"type": "spelling"},
    "name": {"slotList": "names"}, "note": {"type": "dictation"},
    "pin": {"type": "digits", "secret": True, "min": 4, "max": 4},
    "crowd": {"slotList": "names", "repeat": 5},
}  # fmt: skip
ITEM = {"count": {"type": "number", "max": 9, "default": 1}, "name": {"slotList": "names"}}
GROUP = {"repeat": 5, "group": {"phrases": ["[{count}] {name}"], "slots": ITEM}}
SWITCH = [{"say": f"switch {state}", "slots": {"state": state}} for state in ("on", "off")]
NAMES = [{"value": "Ann Lee", "say": ["Annie"]}, "Bob", "Carl", "C", "C#"]


@pytest.fixture(scope="module")
def setup(tmp_path_factory):
    spidgets = [command([f"{n} is {{{n}}}"], n, slots={n: slot}) for n, slot in SLOTS.items()]
    spidgets += [command(["order {items}"], "order", slots={"items": GROUP})]
    spidgets += [command(SWITCH, "switch"), command(["stop the music"], "stop")]
    model = {"version": 1, "datapool": {"names": NAMES}, "talks": {"main": {"spidgets": spidgets}}}
    path = tmp_path_factory.mktemp("model") / "model.yaml"
    path.write_text(json.dumps(model | {"settings": {"freeWording": False}}))
    return Setup(path)


@pytest.fixture
def scored(setup, write):
    def scored(*rows, separator=","):
        path = write(CsvStyle(separator).render(rows), "m.csv")
        return list(evaluate(setup, read_manifest(path, load_setup(setup)[0])))

    return scored


def row(slot, said, cell, **more):
    return {"text": f"{slot} is {said}", "intent": slot, f"slot:{slot}": cell, **more}


@pytest.mark.parametrize(
    ("slot", "said", "same", "other"),
    [
        ("time", "4:15 pm", "16:15|4:15:00 PM|4:15 pm|16:15:00|0.677083333|1899-12-30T16:15:00|quarter past four pm", "4:15|4:15:00 AM|16:50"),
        ("date", "June 23, 2031", "2031-06-23|6/23/2031|23.06.2031|23/6/31|23-Jun-31|2031-06-23 00:00:00|48022|Monday, June 23, 2031", "6/23/2032|48023"),
        ("moment", "June 23, 2031 at 4:15 pm", "2031-06-23T16:15|6/23/2031 4:15:00 PM|23.06.2031 16:15|48022.677083333", "6/23/2031 4:15|6/23/2031"),
        ("length", "an hour and a half", "5400|5,400|1:30:00|PT1H30M|90 minutes", "90|0:01:30"),
        ("sum", "1200 dollars and 50 cents", "1200.50 USD|$1,200.50|1200.5|USD 1200.50|1.200,50 $", "€1,200.50|1200.05|($1,200.50)"),
        ("number", "twelve hundred", "1200|1,200|1200.00|1.2E+03|1 200", "120|-1200|12000000"),
        ("number", "minus two and a half", "-2.5|-2,50|'-2.5|(2.5)", "2.5|-25"),
        ("answer", "yeah", "true|TRUE|yes|1|WAHR", "FALSE|0|no"),
        ("code", "double oh seven", "007|7|'007|0 0 7", "700|0007"),
        ("word", "a double n e", "ANNE|anne|A-N-N-E|A N N E|An Ne", "ANN"),
        ("name", "annie", "Ann Lee|ann lee|Annie", "Bob|Nobody"),
        ("note", "back at four fifteen p m", "Back at 4:15 pm.", "back at 4:50 pm"),
        ("crowd", "annie and bob", '["Ann Lee", "Bob"]|["annie","bob"]', '["Bob"]|["Bob", "Ann Lee"]'),
    ],
)  # fmt: skip
def test_a_slot_is_read_by_its_type(scored, slot, said, same, other):
    for cells, wrong in ((same, False), (other, True)):
        for cell in cells.split("|"):
            (result,) = scored(row(slot, said, cell))
            assert (result.intent_error, result.slot_error) == (False, wrong), cell


def test_a_workbook_holds_values_and_not_text(setup, tmp_path):
    book = openpyxl.Workbook()
    cases = [
        ("time", "4:15 pm", time(16, 15)), ("date", "June 23, 2031", date(2031, 6, 23)),
        ("moment", "June 23, 2031 at 12 am", datetime(2031, 6, 23)), ("answer", "no", False),
        ("length", "26 hours", timedelta(hours=26)), ("sum", "$12.50", 12.5), ("code", "007", 7),
    ]  # fmt: skip
    book.active.append(["text", *(f"slot:{slot}" for slot, *_ in cases)])
    for index, (slot, said, value) in enumerate(cases):
        book.active.append([f"{slot} is {said}", *[None] * index, value])
    book.save(tmp_path / "m.xlsx")
    results = evaluate(setup, read_manifest(tmp_path / "m.xlsx", load_setup(setup)[0]))
    assert [result.slot_error for result in results] == [False] * len(cases)


@pytest.mark.parametrize(
    ("slot", "cell", "cause"),
    [
        ("time", "25:00", "hour"), ("time", "soon", "no time"), ("date", "2/30/2031", "day"),
        ("date", "#####", "no date"), ("number", "#DIV/0!", "no number"), ("sum", "n/a", "no money"),
        ("code", "4.9E+11", "rounded"), ("length", "1:30", "may mean"), ("crowd", '["Bob"', "JSON"),
        ("crowd", '[{"a": 1}]', "no part"), ("pin", "12x4", r"'\*\*\*\*'"),
    ],
)  # fmt: skip
def test_a_reference_that_cannot_be_read_names_its_row(scored, slot, cell, cause):
    with pytest.raises(spidget.SpidgetError, match=rf"m\.csv:3: .*{cause}"):
        scored(row("name", "bob", "Bob"), row(slot, "x", cell))


def test_a_column_tells_how_its_dates_and_numbers_are_written(scored, caplog):
    april, june = (
        row("date", "April 3, 2031", "3/4/2031"),
        row("date", "June 23, 2031", "23/6/2031"),
    )
    rows = scored(april, june, row("number", "1200", "1.200"), separator=";")
    assert [r.slot_error for r in rows] == [False] * 3 and not caplog.messages
    assert scored(april)[0].slot_error and "month first (rows 2)" in caplog.text
    with pytest.raises(spidget.SpidgetError, match="some dates have the day first"):
        scored(april, june, row("date", "June 23, 2031", "6/23/2031"))


def test_relative_dates_go_by_the_clock_of_the_recording(scored):
    rows = scored(
        row("date", "tomorrow", "2019-03-01", clock="2/28/2019 4:15 PM"),
        row("date", "March 1, 2019", "tomorrow", clock="2019-02-28"),
        row("date", "tomorrow", "tomorrow"),
        row("date", "tomorrow", "2019-03-01", clock="2020-02-28T09:00"),
    )
    assert [r.slot_error for r in rows] == [False, False, False, True]


def test_columns_that_were_groups_stay_groups(scored):
    (result,) = scored(row("name", "bob", "Bob", clock="wall", following="a truck"))
    assert result.groups == {"clock": "wall", "following": "a truck"}


def test_defaults_may_be_left_out_but_fixed_values_may_not(scored):
    order = {"text": "order bob and two carl", "intent": "order"}
    rows = scored(
        order | {"slot:items": '[{"name": "Bob"}, {"count": "two", "name": "Carl"}]'},
        order | {"slot:items": '[{"count": 1, "name": "Bob"}, {"name": "Carl"}]'},
        *({"text": "switch on", "intent": "switch", "slot:state": s} for s in ("on", "off", "")),
    )
    assert [r.slot_error for r in rows] == [False, True, False, True, True]
    assert rows[1].slot_differences == [("items.1.count", "1", "2")]
    assert json.loads(rows[0].outcome.slots["items"])[1] == {"count": 2, "name": "Carl"}


def test_a_further_command_is_never_overlooked(scored, setup, capsys):
    both = {"text": "stop the music and switch off", "intent": "stop", "slot:state": ""}
    rows = scored(
        both | {"following": '[{"intent": "switch", "slots": {"state": "off"}}]'},
        both | {"following": '[{"intent": "switch", "slots": {"state": "on"}}]'},
        both,
        both | {"text": "stop the music", "following": '["switch"]'},
    )
    assert [(r.intent_error, r.slot_error, r.result) for r in rows] == [
        (False, False, "doneRightly"), (False, True, "doneWrongly"),
        (True, True, "doneWrongly"), (True, False, "doneWrongly"),
    ]  # fmt: skip
    recognize(setup, [], ["stop the music and order two bob"], json_lines=True)
    (further,) = json.loads(capsys.readouterr().out)["following"]
    assert further["slots"] == {"items": [{"count": 2, "name": "Bob"}]}


def results(setup, manifest, folder):
    assert run(setup, manifest, folder, [], 1, None, CsvStyle())
    tables = (folder / name for name in ("summary.csv", "utterances.csv"))
    return [list(csv.DictReader(io.StringIO(path.read_text("utf-8-sig")))) for path in tables]


def test_typed_rows_give_results_but_no_word_errors(setup, write, tmp_path):
    lines = "name is bob,name\nname is bob,stop\nstop the music later,stop\nhello,\nhello you,stop"
    (total,), rows = results(setup, write(f"text,intent\n{lines}", "m.csv"), tmp_path)
    assert [r["result"] for r in rows] == "doneRightly doneWrongly asked rejected rejected".split()
    columns = "SER WER IDER doneRightly asked rejected rejectedRightly doneWronglyPercent".split()
    assert [total[column] for column in columns] == ["", "", "40", "1", "1", "2", "1", "20"]
    assert compare_runs(tmp_path, tmp_path).pairs == 5


def test_recordings_under_another_header_are_not_taken_for_typed_rows(scored):
    with pytest.raises(spidget.SpidgetError, match="'file' names recordings"):
        scored({"file": "a.wav", "text": "name is bob"})


def test_entries_that_are_said_alike_stay_apart(setup):
    judge, now = judge_of(setup), datetime.now()
    assert judge.differences("name", {"name": "C#"}, {"name": "C"}, now) == [("name", "C#", "C")]


def test_a_raw_file_spoils_only_its_own_row(scored, write):
    write(bytes(32000), "a.raw")
    bad, good = scored(row("name", "bob", "Bob", audio="a.raw"), row("name", "bob", "Bob"))
    assert "a.raw: raw samples" in bad.outcome.error and bad.sentence_error and bad.result is None
    assert good.result == "doneRightly"


def test_secrets_are_scored_but_stay_out_of_the_results(setup, write, tmp_path):
    soundfile.write(tmp_path / "a.wav", speech("pin is seven three nine one"), 16000)
    rows = [
        row("pin", "7391", "7391", audio="a.wav"), row("pin", "7392", "7392", audio="a.wav"),
        row("pin", "7391", "7391"), row("pin", "7391", ""),
        {"text": "number is 7391", "intent": "pin", "slot:pin": "7391"},
    ]  # fmt: skip
    _, rows = results(setup, write(CsvStyle().render(rows), "m.csv"), tmp_path / "out")
    assert [r["sentenceError"] + r["slotError"] for r in rows] == ["00", "11", "0", "1", "1"]
    for path in (tmp_path / "out").iterdir():
        assert not any(part in path.read_text() for part in ("7391", "7392", "seven", "<audio"))
