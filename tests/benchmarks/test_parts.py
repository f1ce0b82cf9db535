from benchmarks.sets.parts import in_part, part_of


def test_the_parts_never_change():
    keys = "0024", "fcaw", "call bob", "audio/0075d273.flac"
    assert [*map(part_of, keys)] == ["reporting", "tuning", "reporting", "tuning"]


def test_the_parts_are_even_and_share_no_speaker():
    rows = [(f"speaker {number % 1000}", number) for number in range(3000)]
    tuning, reporting, whole = (
        in_part(rows, part, lambda row: row[0]) for part in ("tuning", "reporting", "all")
    )
    assert sorted(tuning + reporting) == sorted(rows) and whole == rows
    assert dict(tuning).keys().isdisjoint(dict(reporting))
    assert 0.45 < len(tuning) / len(rows) < 0.55
