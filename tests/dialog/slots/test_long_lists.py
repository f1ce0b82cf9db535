import random
from collections import Counter
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import Levenshtein

from dialog.model.datapool import slot_list
from dialog.slots.long_list import IndexedList, differences
from recognizer.index.cache import cached_index
from recognizer.index.lexical_access import nearest_forms
from recognizer.index.name_index import Name, build_index
from recognizer.index.shortlist import Span, candidate_forms
from tests.support import ENGLISH, command, speech

FIRST = "Alder Birch Cedar Eagle Fox Granite Heron Iron Juniper Lark Maple Otter Pine Quail Raven Silver Timber Willow Bear Copper Deer Elk Falcon Golden Hickory Indian Lost Mill".split()
KINDS = "Creek Lake Park Ridge Falls Valley Springs Hollow Meadow Canyon Point Crossing Grove Hill Station Harbor Bridge Ranch Summit Island Marsh Butte Gap Landing Forest Beach".split()
PLACES = [" ".join(parts) for parts in product(FIRST, FIRST, KINDS)]


@pytest.fixture
def trips(talk, write):
    write("\n".join(PLACES), "places.txt")
    slots = {
        "a": {"slotList": "places"},
        "b": {"slotList": "places"},
        "n": {"type": "number", "max": 9},
    }
    phrases = ["take me to {b} [at {n}] [please]", "from {a} to {b}"]
    return talk(command(phrases, slots=slots), datapool={"places": {"file": "places.txt"}})


def test_names_are_found_in_a_carrier_and_beside_other_slots(trips):
    assert isinstance(slot_list(trips.datapool, "places"), IndexedList)
    for text, slots in [
        ("take me to Silver Falcon Ridge please", {"b": "Silver Falcon Ridge"}),
        ("take me to Maple Otter Harbor at seven", {"b": "Maple Otter Harbor", "n": 7}),
        (
            "from Golden Eagle Park to Copper Mill Station",
            {"a": "Golden Eagle Park", "b": "Copper Mill Station"},
        ),
    ]:
        assert trips.read(text).slots == trips.hear(speech(text), 16000).slots == slots
    assert trips.read("take me to silvr falcon ridge").slots == {"b": "Silver Falcon Ridge"}


def test_a_few_changes_keep_the_index(trips):
    index = slot_list(trips.datapool, "places").graph.parts[0].names
    trips.datapool["places"].remove("Silver Falcon Ridge")
    trips.datapool["places"].insert(5, "Banana Museum")
    assert trips.hear(speech("take me to banana museum"), 16000).slots == {"b": "Banana Museum"}
    turn = trips.hear(speech("take me to Silver Falcon Ridge"), 16000)
    assert "Silver Falcon Ridge" not in (turn.slots.get("b"), *turn.choices)
    assert slot_list(trips.datapool, "places").graph.parts[0].names is index


def test_a_long_name_is_found_despite_many_stray_sounds():
    name = bytes(range(1, 31))
    index = build_index((Name([], [phones]) for phones in (name, name[:9], name[12:])), ENGLISH)
    scores = np.full((120, 40), -12, "f4")
    scores[:, 0] = 0
    scores[np.arange(0, 120, 4), list(name)], scores[::4, 0] = 0, -12
    scores[2:60:4, 35], scores[2:60:4, 0] = np.log(0.4), np.log(0.6)
    begin = np.array([0] + [1e6] * 120, "f4")
    assert index.form_name[candidate_forms(index, scores, Span(begin, begin[::-1]))[0]] == 0


def test_popularity_decides_between_homophones(calling):
    for popular, other in (("Jon Reed", "John Reed"), ("John Reed", "Jon Reed")):
        session = calling([other, {"value": popular, "popularity": 10_000}])
        assert session.hear(speech("call john reed"), 16000).choices == (popular, other)


def test_the_cache_is_used_until_it_is_damaged(tmp_path, monkeypatch):
    monkeypatch.setenv("SPIDGET_CACHE", str(tmp_path))
    builds = []

    def open_index(content=b"list"):
        return cached_index(
            content,
            ENGLISH,
            lambda: builds.append(1) or build_index([Name(["Ann"]), Name(["Bob"])], ENGLISH),
        )

    assert open_index().spelt("bob") == open_index().spelt("bob") == [1]
    assert len(builds) == 1
    (path,) = tmp_path.iterdir()
    whole = path.read_bytes()
    for damaged in (
        b"",
        whole[:-9],
        whole[:1030] + b"\xff" + whole[1031:],
        whole.replace(b"spidget index", b"spidget other"),
    ):
        path.write_bytes(damaged)
        assert open_index().spelt("bob") == [1]
    open_index(b"another list")
    assert len(builds) == 6


@given(st.integers(0, 999))
def test_differences_lead_from_the_old_list_to_the_new(seed):
    chance = random.Random(seed)
    old = chance.sample(range(10_000, 20_000), chance.randrange(9000))
    new = list(old)
    for _ in range(chance.randrange(6)):
        place = chance.randrange(len(new) + 1)
        new[place : place + chance.randrange(3)] = chance.choices(
            range(3000, 3009), k=chance.randrange(3)
        )
    removed, added = differences(old, new)
    assert Counter(old) - Counter(old[i] for i in removed) + Counter(added) == Counter(new)
    assert len(removed) + len(added) <= 20


PHONES = st.lists(st.integers(1, 4), min_size=1, max_size=6).map(bytes)


@given(st.lists(PHONES, max_size=12), PHONES)
def test_lexical_access_without_pruning_is_edit_distance(names, heard):
    index = build_index((Name([], [phones]) for phones in names), ENGLISH)
    change = (np.arange(40)[:, None] != list(heard)).astype("f4")
    begin = np.array([0] + [1e6] * len(heard), "f4")
    costs = change, np.ones(len(heard), "f4"), np.ones(40, "f4"), begin, begin[::-1].copy()
    tree = index.phones, index.form_start, index.node_form, index.node_child
    forms, distances = nearest_forms(*tree, *costs, 100, 99.0, 9)
    found = dict(zip(index.form_name[forms].tolist(), distances.tolist(), strict=True))
    assert found == {
        number: Levenshtein.distance(phones, heard) for number, phones in enumerate(names)
    }
