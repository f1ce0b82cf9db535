"""The pages in real Chromium, whose fake microphone plays synthetic speech."""

import csv
import time

import numpy as np
import pytest
import soundfile
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.wait import WebDriverWait

from recognizer.sound.audio import read_audio
from tests.support import DEMO, cli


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


def await_level(page, loud):
    script = "return Number(document.querySelector('.level').ariaValueNow)"
    WebDriverWait(page, 30, 0.02).until(lambda _: (page.execute_script(script) > 40) == loud)


def talk(page, down, up):
    """The microphone loops: hold the button from one pause, over the speech, to the next."""
    await_level(page, True)
    time.sleep(2)
    down(ActionChains(page)).perform()
    await_level(page, True)
    time.sleep(1.8)
    up(ActionChains(page)).perform()


def talk_by_space_bar(page):
    talk(page, lambda chain: chain.key_down(Keys.SPACE), lambda chain: chain.key_up(Keys.SPACE))


@pytest.fixture
def microphone(tmp_path):
    path = tmp_path / "microphone.wav"
    soundfile.write(path, np.pad(read_audio(DEMO / "call.flac"), (48000, 0)), 16000)
    fake = "use-fake-ui-for-media-stream", "use-fake-device-for-media-stream"
    return *fake, f"use-file-for-fake-audio-capture={path}"


def test_a_whole_session(server, browser, microphone, tmp_path):
    page, name = browser(*microphone), "=<img src=x>Zoë"
    start_session(page, server, name, 3)
    talk_by_space_bar(page)
    expect(page, "#utterance", "call Alisa McGee")
    assert text_of(page, "#participant") == name and not page.find_elements("css selector", "img")
    press(page, "n")
    expect(page, "#place", "2 of 3")

    page.find_element("id", "upload").send_keys(str(DEMO / "weather.flac"))
    expect(page, "#mark-IDER", "FAILED")
    page.refresh()
    expect(page, "#mark-IDER", "FAILED")
    await_level(page, True)  # The microphone is open again, which needs the server.
    server.kill()
    press(page, "r")
    button = page.find_element("id", "ptt")
    talk(page, lambda chain: chain.click_and_hold(button), lambda chain: chain.release())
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
    WebDriverWait(page, 30).until(
        lambda _: page.execute_script("return document.querySelector('audio').duration > 1")
    )


def test_a_denied_microphone_and_uploads(server, browser, write, tmp_path):
    page = browser("deny-permission-prompts", "use-fake-device-for-media-stream")
    start_session(page, server, "p1", 2)
    expect(page, "#error", "The microphone is blocked")
    upload = page.find_element("id", "upload")
    upload.send_keys(str(write(bytes(26_000_000), "huge.wav")))
    expect(page, "#error", "huge.wav is larger than 25 MB")
    for gain, warning in ((20, "Clipped"), (0, "Almost silent")):
        soundfile.write(
            tmp_path / "take.wav", (gain * read_audio(DEMO / "call.flac")).clip(-1, 1), 16000
        )
        upload.send_keys(str(tmp_path / "take.wav"))
        expect(page, "#warning", warning)


def test_the_playground(server, browser, microphone):
    page = browser(*microphone)
    page.get(f"{server.url}playground")
    expect(page, "#talk", "main")
    page.find_element("name", "entry").send_keys("<i>Bob", Keys.ENTER)
    expect(page, ".entries", "<i>Bob")
    page.find_element("name", "text").send_keys("call i bob", Keys.ENTER)
    expect(page, "#log", "Calling <i>Bob.")
    page.find_element("id", "ptt").click()  # Opens the microphone.
    talk_by_space_bar(page)
    expect(page, "#items", "Alisa McGee")
