"""List files as people save them, and entries as people write them."""

import unicodedata

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spidget
from dialog.files.list_files import read_list
from dialog.model.datapool import slot_list
from tests.support import shared, speech

HARD_ENTRIES = [
    ("Hall PM10.5 sensor", "hall p m ten point five sensor"),
    ("porch_side-lights", "porch side lights"),
    ("Noor’s Studio", "noor's studio"),
    ("Downstairs, pantry", "downstairs pantry"),
    ("José Núñez", "jose nunez"),
    (unicodedata.normalize("NFD", "José Núñez"), "jose nunez"),
    ("Große Straße", "grosse strasse"),
    ("Gran ❤️", "gran"),
    ("Mr. Okafor (plumber)", "mister okafor plumber"),
    ("St. Mary St.", "saint mary street"),
    ("Kiss 102.7", "kiss one oh two point seven"),
    ("Kiss 102.7", "kiss one hundred two point seven"),
    ("Kiss 102.7", "kiss one oh two seven"),
    ("AC/DC", "A C D C"),
    ("Q&A Live", "Q and A live"),
    ("KQQL", "k q q l"),
    ("KQQL", "k double q l"),
    ("KITY", "k i t y"),
    ("KITY", "kitty"),
    ("Zhivorad Quenneville", "zhivorad quenneville"),
    ("Call Center", "call center"),
    ("=1+1", "one plus one"),
    ("<b>Al</b>", "b al b"),
    ("{x} (y) [z]", "x y z"),
]


@pytest.mark.parametrize("spoken", [False, True])
@pytest.mark.parametrize(("entry", "said"), HARD_ENTRIES)
def test_hard_entries(calling, entry, said, spoken):
    session = calling(
        list({other: 0 for other, how in HARD_ENTRIES if other == entry or how != said})
    )
    turn = session.hear(speech(f"call {said}"), 16000) if spoken else session.read(f"call {said}")
    assert turn.slots == {"name": entry}
    if turn.needs_confirmation:
        turn = session.read("yes")
    assert turn.prompt == f"Calling {entry}."


def test_useless_entries_give_one_warning(calling, caplog):
    session = calling(["-", "🙂", "", "Ann", "Ann"])
    assert session.read("call ann").prompt == "Calling Ann."
    (warning,) = caplog.messages
    assert all(repr(entry) in warning for entry in ("-", "🙂", "", "Ann"))


def test_an_empty_list_matches_nothing_until_it_is_filled(calling):
    session = calling([])
    assert session.read("call ann").intent is None
    session.datapool["names"].append("Ann")
    assert session.read("call ann").intent == "call"


def test_a_bad_list_is_refused_and_the_old_one_stays(calling):
    session = calling(["Ann"])
    for bad in ("Bob", [None], [{"name": "Bob"}], ["x" * 501]):
        with pytest.raises(spidget.ModelError, match="names"):
            session.datapool["names"] = bad
    with pytest.raises(spidget.ModelError, match="Did you mean 'names'"):
        session.datapool["name"] = ["Bob"]
    assert session.read("call ann").intent == "call"


TABLE = "Name,City\nJosé,Köln\nAnn Lee,\n"


@pytest.mark.parametrize(
    "content",
    [
        TABLE.encode("utf-8-sig"), TABLE.encode("utf-16"), TABLE.encode("cp1252"),
        TABLE.replace("\n", "\r\n").encode(), TABLE.replace(",", ";"), TABLE.replace(",", "\t"),
        TABLE.replace("Name,", " NAME , "), TABLE.replace("\n", "\n,\n\n"),
        f"My people\n\n{TABLE}", f"Name\n{TABLE}", "sep=;\n" + TABLE.replace(",", ";"),
    ],
)  # fmt: skip
def test_tables_as_spreadsheets_save_them(write, content):
    assert read_list(write(content, "a.csv"), "name") == [
        {"value": "José", "city": "Köln"},
        "Ann Lee",
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("name,city\nLee, Ann,Bonn\n", r"a\.csv:2: 3 cells under 2 headers"),
        ('name,city\n"Ann,Bonn\nBob,Ulm\n', r"a\.csv:2: a quote is never closed"),
        ("nme,city\nAnn,Bonn\n", "Did you mean 'nme'"),
        ("name,Name\nAnn,Bob\n", "twice"),
        ("name\nСветлана\n".encode("cp1251"), r"a\.csv:2: .*Save it as UTF-8"),
    ],
)
def test_ambiguous_tables_name_the_cause(write, content, message):
    with pytest.raises(spidget.ModelError, match=message):
        read_list(write(content, "a.csv"), "name")


def test_excel_workbooks(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Stations"], [], ["Name", "Say"], ["007", None], [102.7, "kiss|the kiss"]):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    assert read_list(tmp_path / "a.xlsx") == [
        "007",
        {"value": "102.7", "say": ["kiss", "the kiss"]},
    ]


@pytest.mark.parametrize(
    "content",
    [
        "First Name,Middle Name,Last Name,Nickname,Phone 1 - Label,Phone 1 - Value\nAnn,,Lee,Annie,Mobile,1 ::: 2\n",
        "Name,Given Name,Family Name,Nickname,Phone 1 - Type,Phone 1 - Value\nAnn Lee,Ann,Lee,Annie,Home,1 ::: 2\n",
        '"Title","First Name","Last Name","Nickname","Home Phone","Mobile Phone"\n"","Ann","Lee","Annie","2","1"\n',
    ],
)  # fmt: skip
def test_google_and_outlook_exports(write, content):
    expected = {"value": "Ann Lee", "say": ["Annie"], "number": "1", "numbers": ["1", "2"]}
    assert read_list(write(content, "contacts.csv")) == [expected]


@pytest.mark.parametrize(
    ("file", "cards", "name", "other_names", "numbers"),
    [
        ("John_Doe_ANDROID", 4, "Ñ Ñ Ñ Ñ Ñ", ["Ñ Ñ Ñ Ñ"], ["123456789"]),
        (
            "John_Doe_GMAIL",
            1,
            "Mr. John Richter, James Doe Sr.",
            ["John Doe"],
            ["905-555-1234", "905-666-1234"],
        ),
        (
            "John_Doe_IPHONE",
            1,
            "Mr. John Richter James Doe Sr.",
            ["John Doe", "Johny"],
            ["905-555-1234", "905-666-1234"],
        ),
        (
            "John_Doe_MS_OUTLOOK",
            1,
            "Mr. John Richter James Doe Sr.",
            ["John Doe", "Johny"],
            ["(905) 555-1234", "(905) 666-1234"],
        ),
        ("gmail-list", 3, "Arnold Smith", [], []),
        ("outlook-2003", 1, "John Doe III", ["John Doe", "Joey"], ["BusinessPhone", "HomePhone"]),
        (
            "rfc6350-example",
            1,
            "Simon Perreault",
            [],
            ["+1-418-656-9254;ext=102", "+1-418-262-6501"],
        ),
    ],
)
def test_vcards_from_real_programs(file, cards, name, other_names, numbers):
    entries = read_list(shared(f"data/formats/vcard/{file}.vcf"))
    first = entries[0]
    assert (len(entries), first["value"], first.get("say", [])) == (cards, name, other_names)
    assert first.get("numbers", [])[:2] == numbers


def test_a_cut_off_vcard_is_refused(write):
    with pytest.raises(spidget.ModelError, match=r"a\.vcf:4: .*cut off"):
        read_list(write("BEGIN:VCARD\nFN:Ann\nEND:VCARD\nBEGIN:VCARD\nFN:Bo", "a.vcf"))


PARTS = [
    b"name",
    b",",
    b";",
    b'"',
    b"\n",
    b"\xff",
    b"\x00",
    b"BEGIN:VCARD\n",
    b"END:VCARD\n",
    b"FN",
    b"N:",
    b":",
    b"\\",
    b";ENCODING=QUOTED-PRINTABLE",
    b"=C3",
]


@given(
    st.lists(st.sampled_from(PARTS), max_size=14), st.sampled_from(["csv", "txt", "vcf", "xlsx"])
)
def test_any_list_file_gives_entries_or_our_error(write, parts, suffix):
    path = write(b"".join(parts), f"a.{suffix}")
    try:
        assert all(isinstance(entry, str | dict) for entry in read_list(path))
    except spidget.ModelError as error:
        assert str(error).startswith(str(path))


def test_entries_added_to_a_list_are_heard_beside_the_old_ones(calling):
    session = calling(["Alisa McGee", *(f"room {number}" for number in range(20))])
    first = slot_list(session.datapool, "names").graph
    for name in ("Maria Lopez", "Alisa McGee Junior"):
        session.datapool["names"].append(name)
        assert slot_list(session.datapool, "names").graph.parts[0] is first
    for name in ("Alisa McGee", "room 12", "Maria Lopez", "Alisa McGee Junior"):
        assert session.hear(speech(f"call {name}"), 16000).slots == {"name": name}
        assert session.read(f"call {name}").slots == {"name": name}
    session.datapool["names"].remove("Maria Lopez")
    assert session.read("call Maria Lopez").intent is None
