"""Address books as phones, mail programs and people write them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dialog.files.list_files import read_list


def card(*lines):
    encoded = [line if isinstance(line, bytes) else line.encode() for line in lines]
    return b"\r\n".join([b"BEGIN:VCARD", b"VERSION:2.1", *encoded, b"END:VCARD", b""])


@pytest.mark.parametrize(
    "lines",
    [
        ["TEL;X-CUSTOM(CHARSET=UTF-8,ENCODING=QUOTED-PRINTABLE,=41):2"],
        ["TEL;X-CUSTOM(CHARSET=UTF-8,ENCODING=QUOTED-PRINTABLE,=46=61=78):1", "TEL:2"],
        ["TEL;TYPE=FAX:1", "TEL;TYPE=CELL,PREF:2"],
        ["TEL;WORK;FAX;PREF:1", "TEL;HOME:2"],
        ["TEL;TYPE=PAGER:1", "TEL;TYPE=WORK:2"],
        ["TEL;TYPE=HOME:1", "TEL;TYPE=CELL:2"],
        ["TEL;TYPE=CELL:1", "TEL;TYPE=HOME;TYPE=pref:2"],
        ["TEL;PREF=2:1", 'TEL;VALUE=uri;PREF=1;TYPE="voice,fax":tel:2'],
        ["item1.TEL:1", "item1.X-ABLabel:_$!<AssistantPhone>!$_", "TEL:2"],
        ["TEL;TYPE=CELL:", "TEL:\u202a2\u202c"],
        ["NOTE;ENCODING=QUOTED-PRINTABLE:cut off=", "TEL:2"],
        ["AGENT:", "BEGIN:VCARD", "FN:Her Assistant", "TEL;CELL:1", "END:VCARD", "TEL:2"],
    ],
)
def test_the_number_of_a_card_is_the_one_to_call(write, lines):
    (entry,) = read_list(write(card("FN:Ann Lee", *lines), "a.vcf"))
    assert (entry["value"], entry["number"]) == ("Ann Lee", "2")


def test_a_fax_is_never_the_number(write):
    assert read_list(write(card("FN:Ann", "TEL;FAX:1"), "a.vcf")) == [
        {"value": "Ann", "numbers": ["1"]}
    ]


@pytest.mark.parametrize(
    "line",
    [
        b"FN:\xc5\r\n \x81ukasz \xc5\xbbak",
        "FN;CHARSET=Windows-1250:Łukasz Żak".encode("cp1250"),
        "FN;CHARSET=Windows-1250:Łukasz Żak",
        "N;CHARSET=ISO-8859-2:Żak;Łukasz".encode("iso-8859-2"),
        "FN;CHARSET=Windows-1250;ENCODING=QUOTED-PRINTABLE:=A3ukasz =AFak",
        "FN;CHARSET=UTF-8;QUOTED-PRINTABLE:=C5=\r\n=81ukasz=\r\n =C5=BBak=C5",
        "FN;ENCODING=b:xYF1a2FzeiDFu2Fr",
    ],
)
def test_a_name_is_read_as_written(write, line, caplog):
    entries = read_list(write(card(line) + card("FN:José"), "a.vcf"))
    assert [entry["value"] for entry in entries] == ["Łukasz Żak", "José"]
    assert not caplog.messages


@given(st.sampled_from([b"TEL", b"EMAIL;", b"NICKNAME;CHARSET=", b"ORG:", b"X"]), st.binary())
def test_one_odd_line_never_costs_the_address_book(write, start, junk):
    content = card("FN:Ann", "TEL;PREF:1", start + junk[:60]) + card("FN:Bo", "TEL:2")
    entries = read_list(write(content, "a.vcf"))
    assert [(entry["value"], entry["number"]) for entry in entries] == [("Ann", "1"), ("Bo", "2")]


def test_a_skipped_line_is_named(write, caplog):
    assert read_list(write(card("FN:Ann", "TEL;CELL 123"), "a.vcf")) == [{"value": "Ann"}]
    assert "no colon, at lines 4" in caplog.text


@pytest.mark.parametrize(
    "content",
    [
        "First Name,Surname,Mobile\nAnn,Lee,2",
        "First Name,Last Name,Tel\nAnn,Lee,2",
        "First Name,Full Name,Phone Number\nAnn,Ann Lee,2",
        "Full Name,Cell\nAnn Lee,2",
        "Surname;Forename;Tel. No.\nLee;Ann;2",
        "Name,Surname,Number\nAnn,Lee,2",
        "Name,Surname,Phones\nAnn Lee,Lee,2",
        "Vorname;Name;Fax;Handy\nAnn;Lee;1;2",
        "Prénom;Nom;Téléphone\nAnn;Lee;2",
        "first_name,last_name,home_phone,mobile_phone\nAnn,Lee,1,2",
        "First Name,Last Name,Assistant's Phone,Business Fax,Business Phone\nAnn,Lee,1,3,2",
        "First Name,Last Name,Company Main Phone,Home Phone,Telex,Gender\nAnn,Lee,1,2,,Unspecified",
        "First Name,Last Name,Phone 1 - Label,Phone 1 - Value,Phone 2 - Label,Phone 2 - Value\nAnn,Lee,Work Fax,1,Work,2",
        "First Name,Last Name,Display Name,Fax Number,Pager Number,Mobile Number\nAnn,Lee,Ann Lee,1,3,2",
        '"Anrede","Vorname","Weitere Vornamen","Nachname","Telefon Assistent","Fax geschäftlich","Telefon geschäftlich","Mobiltelefon","Telex","Geburtstag"\n"Frau","Ann","","Lee","1","3","2","","","0.0.00"',
    ],
)  # fmt: skip
def test_tables_give_the_whole_name_and_the_number(write, content, caplog):
    (entry,) = read_list(write(content, "a.csv"))
    assert (entry["value"], entry["number"], entry.get("say")) == ("Ann Lee", "2", None)
    assert not caplog.messages


def test_what_is_not_understood_is_named(write, caplog):
    content = "First Name,Sukunimi,Tel,Say,E-Mail-Adresse\nAnn,Lee,4.9E+11,Annie|Nan,a@b.c\n,,5,,"
    assert read_list(write(content, "a.csv")) == [
        {"value": "Ann", "say": ["Annie", "Nan"], "sukunimi": "Lee", "email": "a@b.c"}
    ]
    column, nameless, rounded = caplog.messages
    assert "'Sukunimi'" in column and "no name: 3" in nameless and "rows 2" in rounded
