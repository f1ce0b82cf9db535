"""The pages in real Chromium, which hears synthetic speech."""

import csv
from contextlib import contextmanager

import numpy as np
import pytest
import soundfile
import soxr
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.wait import WebDriverWait

from recognizer.sound.audio import RATE, read_audio
from tests.support import DEMO, cli

CALL = DEMO / "call.flac"
FAKE_MICROPHONE = "use-fake-ui-for-media-stream", "use-fake-device-for-media-stream"


def text_of(page, selector):
    return page.execute_script(
        "return document.querySelector(arguments[0])?.innerText ?? ''", selector
    )


def expect(page, selector, text):
    WebDriverWait(page, 90, 0.05).until(
        lambda _: text in text_of(page, selector), f"{text} in {selector}"
    )


def press(page, *keys):
    ActionChains(page).send_keys(*keys).perform()


def start_session(page, server, participant, count):
    page.get(server.url)
    WebDriverWait(page, 90).until(lambda _: page.switch_to.active_element.tag_name == "input")
    press(page, participant, Keys.TAB * 4, str(count), Keys.ENTER)
    expect(page, "#sentence", "call Alisa McGee")


def await_script(page, expression):
    WebDriverWait(page, 90, 0.02).until(
        lambda _: page.execute_script(f"return Boolean({expression})"), expression
    )


@contextmanager
def holding(page, mouse=False):
    chain = ActionChains(page)
    button = page.find_element("id", "ptt")
    (chain.click_and_hold(button) if mouse else chain.key_down(Keys.SPACE)).perform()
    await_script(page, "document.getElementById('ptt').ariaPressed == 'true'")
    yield
    (chain.release() if mouse else chain.key_up(Keys.SPACE)).perform()


def say_the_sentence(page):
    rate = page.execute_script("return capture.context.sampleRate")
    samples = soxr.resample(np.pad(read_audio(CALL), 4000), RATE, rate)
    blocks = np.pad(samples, (0, -len(samples) % 128)).reshape(-1, 128)
    script = "for (const b of arguments[0]) capture.port.onmessage({data: Float32Array.from(b)})"
    page.execute_script(script, blocks.tolist())


@pytest.fixture
def scripted_page(browser):
    """Its microphone gives just what the test says, so a take is the same on every run.

    Chromium's fake one plays by the clock. Each take would then begin at another sample, and
    that is enough to change a transcript.
    """
    page = browser(*FAKE_MICROPHONE)
    source = """
        AudioContext.prototype.createMediaStreamSource = () => ({
          connect(node) { window.capture = node; },
        });
    """
    page.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": source})
    return page


def test_a_take_holds_what_the_microphone_played(server, browser, tmp_path):
    clip = read_audio(CALL)
    soundfile.write(tmp_path / "loop.wav", clip, RATE)
    page = browser(*FAKE_MICROPHONE, f"use-file-for-fake-audio-capture={tmp_path / 'loop.wav'}")
    start_session(page, server, "p1", 1)
    with holding(page):
        await_script(page, "document.querySelector('.level').ariaValueNow > 80")
    expect(page, "#counts", "Takes 1")
    (take,) = map(read_audio, server.data.glob("*/*.wav"))
    # Wherever in the loop it began, some of it is the clip, at the clip's pitch.
    size = RATE // 20
    pieces = take[: len(take) // size * size].reshape(-1, size)
    levels = np.sqrt(np.convolve(clip**2, np.ones(size), "valid")) + 1e-6
    likeness = [
        (np.correlate(clip, piece) / levels).max() / np.linalg.norm(piece)
        for piece in pieces
        if piece.std() > 0.01
    ]
    assert max(likeness) > 0.95


def test_a_whole_session(server, scripted_page, tmp_path):
    page, name = scripted_page, "=<img src=x>Zoë"
    start_session(page, server, name, 3)
    with holding(page):
        say_the_sentence(page)
    expect(page, "#utterance", "call Alisa McGee")
    assert text_of(page, "#participant") == name and not page.find_elements("css selector", "img")
    press(page, "n")
    expect(page, "#place", "2 of 3")

    page.find_element("id", "upload").send_keys(str(DEMO / "weather.flac"))
    expect(page, "#mark-IDER", "FAILED")
    page.refresh()
    expect(page, "#mark-IDER", "FAILED")
    await_script(page, "window.capture")  # The microphone is open again, which needs the server.
    server.kill()
    press(page, "r")
    with holding(page, mouse=True):
        say_the_sentence(page)
    expect(page, "#error", "cannot be reached")
    server.start()  # The page still holds the take, and sends it now.
    expect(page, "#mark-IDER", "OK")
    press(page, "n")
    expect(page, "#place", "3 of 3")
    press(page, "s")
    expect(page, "#place", "finished")
    assert text_of(page, "#IDER").split() == ["Intents", "2", "1", "IDER", "33.3%"]

    page.find_element("css selector", "button[value=participants]").send_keys(Keys.ENTER)
    WebDriverWait(page, 30).until(lambda _: (tmp_path / "participants.csv").exists())
    total, own = csv.DictReader((tmp_path / "participants.csv").read_text("utf-8-sig").splitlines())
    columns = ("sentences", "SER", "SDER", "IDER")
    assert [total[key] for key in (*columns, "retries", "skips")] == ["3", *["33.33"] * 3, "1", "1"]
    assert own["value"] == f"'{name}"

    (manifest,) = server.data.glob("*/manifest.csv")
    assert cli("evaluate", server.model, manifest, "--out", tmp_path / "replay").returncode == 0
    replayed = next(
        csv.DictReader((tmp_path / "replay/summary.csv").read_text("utf-8-sig").splitlines())
    )
    assert [replayed[key] for key in columns] == [total[key] for key in columns]

    page.find_element("id", "own-results").send_keys(Keys.ENTER)
    expect(page, "h1", f"Results of {name}")
    await_script(page, "document.querySelector('audio')?.duration > 1")


def test_a_denied_microphone_and_uploads(server, browser, write, tmp_path):
    page = browser("deny-permission-prompts", "use-fake-device-for-media-stream")
    start_session(page, server, "p1", 2)
    expect(page, "#error", "The microphone is blocked")
    upload = page.find_element("id", "upload")
    upload.send_keys(str(write(bytes(26_000_000), "huge.wav")))
    expect(page, "#error", "huge.wav is larger than 25 MB")
    for gain, warning in ((20, "Clipped"), (0, "Almost silent")):
        soundfile.write(tmp_path / "take.wav", (gain * read_audio(CALL)).clip(-1, 1), 16000)
        upload.send_keys(str(tmp_path / "take.wav"))
        expect(page, "#warning", warning)


def test_the_playground(server, scripted_page):
    page = scripted_page
    page.get(f"{server.url}playground")
    expect(page, "#talk", "main")
    page.find_element("name", "entry").send_keys("<i>Bob", Keys.ENTER)
    expect(page, ".entries", "<i>Bob")
    page.find_element("name", "text").send_keys("call i bob", Keys.ENTER)
    expect(page, "#log", "Calling <i>Bob.")
    page.find_element("id", "talk").click()  # The space bar would type into the text field.
    with holding(page):
        say_the_sentence(page)
    expect(page, "#items", "Alisa McGee")


def download(page, selector, path):
    page.find_element("css selector", selector).click()
    WebDriverWait(page, 30).until(lambda _: path.exists() and path.stat().st_size)
    return path.read_text("utf-8-sig")


def test_a_task_session_with_a_correction(server, scripted_page, write, tmp_path):
    write("intent,goal\ncall,Reach <b>{contact}</b>\n", "model.tasks.csv")
    page = scripted_page
    page.get(server.url)
    WebDriverWait(page, 90).until(lambda _: page.switch_to.active_element.tag_name == "input")
    press(page, "p1", Keys.TAB * 4, "2", Keys.TAB * 2, "d", Keys.TAB, Keys.ENTER)
    expect(page, "#sentence", "Reach <b>Alisa McGee</b>")
    page.find_element("id", "upload").send_keys(str(DEMO / "weather.flac"))
    expect(page, "#skip", "Give up")
    with holding(page):
        say_the_sentence(page)
    expect(page, "#reached", "You have reached the goal")
    assert "Calling Alisa McGee." in text_of(page, "#dialog")
    press(page, "n")
    expect(page, "#place", "task 2 of 2")
    page.find_element("id", "upload").send_keys(str(DEMO / "weather.flac"))
    expect(page, "#skip", "Give up")
    press(page, "s")
    expect(page, "#place", "finished")

    page.find_element("id", "own-takes").click()
    expect(page, "#unchecked", "no error rate: 3")
    take = page.find_element("css selector", ".take")
    take.find_element("name", "text").clear()
    take.find_element("name", "text").send_keys("Get hold of Alisa McGee", Keys.TAB, "call")
    take.find_element("name", "slot:contact").send_keys("alisa mcgee", Keys.ENTER)
    expect(page, ".take", "misheard")
    page.find_element("id", "accept").click()
    expect(page, "#unchecked", "All takes are checked")

    page.find_element("link text", "See the results").click()
    expect(page, "#taskSuccess", "50.0%")
    (total,) = csv.DictReader(download(page, "[value=total]", tmp_path / "total.csv").splitlines())
    expected = {
        "tasks": "2", "taskSuccess": "50", "meanTurns": "2", "sentences": "3", "SER": "33.33",
        "SDER": "33.33", "IDER": "33.33", "doneRightly": "1", "asked": "0", "rejected": "2",
        "rejectedRightly": "1", "doneWrongly": "0", "unchecked": "0",
    }  # fmt: skip
    assert {key: total[key] for key in expected} == expected
    assert float(total["medianSeconds"]) > len(read_audio(DEMO / "weather.flac")) / RATE
    assert "get hold of {contact}" in download(page, "[value=samples]", tmp_path / "samples.yaml")
