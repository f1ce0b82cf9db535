from concurrent.futures import ThreadPoolExecutor

import pytest

from dialog.understanding.meaning.encoder import encoder_of
from dialog.understanding.meaning.examples import examples_of
from dialog.understanding.meaning.model import meaning_of
from tests.support import ENGLISH


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("SPIDGET_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def test_the_cache_serves_other_lists_but_not_other_samples(load, read, cache):
    first = read("it's too loud", load())
    [file] = cache.iterdir()
    written = file.stat().st_ino
    again = read("it's too loud", load(("Boston, Albany", "Oslo")))
    assert (again.in_scope, file.stat().st_ino) == (first.in_scope, written)
    assert list(cache.iterdir()) == [file]
    meaning_of(load(("lock up", "bolt it")))
    assert len(list(cache.iterdir())) == 2


@pytest.mark.parametrize("damage", [lambda b: b"", lambda b: b[:-99], lambda b: b[:9000] + bytes(900) + b[9900:]])  # fmt: skip
def test_a_damaged_file_is_made_anew(load, read, cache, damage):
    expected = read("it's too loud", load()).in_scope
    [file] = cache.iterdir()
    file.write_bytes(damaged := damage(file.read_bytes()))
    assert read("it's too loud", load()).in_scope == expected
    assert file.read_bytes() != damaged


def test_an_unwritable_cache_is_harmless(load, read, cache):
    cache.write_text("a file where the folder should be")
    assert read("it's too loud", load()).choices[0].command.shape.intent == "quieter"


def test_threads_share_one_fit(load):
    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(meaning_of, [load()] * 4))) == 1


def test_a_huge_template_gives_few_examples_that_show_all_its_words(load):
    model = load(("[volume up]", '["' + "(red|green|blue|grey) " * 12 + '(up|higher|more)"]'))
    examples = examples_of([c for c in model.all_commands() if c.shape.intent == "louder"])
    assert len(examples) < 30
    assert {"up", "higher", "more"} <= {example.words[-1] for example in examples}
    assert {"make it louder", "I can't hear it"} <= {example.text for example in examples}


def test_words_are_cut_as_the_published_tokenizer_cuts_them():
    encoder = encoder_of(ENGLISH)
    names = (encoder.files.folder / "word_pieces.txt").read_text("utf-8").splitlines()
    pieces, starts = encoder.pieces.cut(("it's", "embeddings", "x" * 99))
    assert " ".join(names[n] for n in pieces) == "[CLS] it ' s em ##bed ##ding ##s [UNK] [SEP]"
    assert starts == [1, 4, 8, 9]
