import os
import subprocess

import httpx
import pytest
from selenium import webdriver

from tests.support import ROOT, SPIDGET, require


class Server:
    """A real `spidget ui` process."""

    def __init__(self, model, data):
        self.model, self.data, self.port = model, data, 0
        self.start()

    def start(self):
        command = [*SPIDGET, "ui", self.model, "--port", str(self.port), "--data", self.data]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=ROOT)
        self.url = self.process.stdout.readline().strip()
        self.port = httpx.URL(self.url).port
        self.http = httpx.Client(base_url=self.url, timeout=120, trust_env=False)

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()
        self.http.close()


@pytest.fixture
def server(write, tmp_path):
    """It serves a model whose only sentence is "call Alisa McGee"."""
    write("intent,sentence\ncall,call {contact}\n", "sentences.csv")
    model = write("""
        version: 1
        sentences: sentences.csv
        datapool: {contacts: [Alisa McGee], callee: null}
        talks:
          main:
            spidgets:
              - type: OsrCommand
                intent: call
                phrases: ["call {contact}"]
                slots: {contact: {slotList: contacts, recognizedSlot: callee}}
                reply: Calling {callee}.
    """)
    server = Server(model, tmp_path / "sessions")
    yield server
    server.kill()


@pytest.fixture
def browser(tmp_path):
    drivers = []

    def browser(*flags):
        options = webdriver.ChromeOptions()
        options.binary_location = require("chromium")
        quiet = "no-first-run disable-background-networking disable-component-update disable-sync"
        for flag in ("headless", "disable-gpu", "disable-quic", *quiet.split(), *flags):
            options.add_argument(f"--{flag}")
        options.add_argument("--window-size=1280,900")
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            options.add_argument("--no-sandbox")
        options.add_experimental_option("prefs", {"download.default_directory": str(tmp_path)})
        drivers.append(webdriver.Chrome(options, webdriver.ChromeService(require("chromedriver"))))
        return drivers[-1]

    yield browser
    for driver in drivers:
        driver.quit()
