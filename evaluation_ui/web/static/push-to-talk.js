// The talk button: mouse, touch or space bar in; a WAV file out.

import { byId, isShortcut, showNotice } from "./page.js";

// People start before the press and release before the last sound, so both ends are extended.
const LEAD_IN_SECONDS = 0.3;
const TAIL_SECONDS = 0.2;
const MAX_SECONDS = 29;
const BLOCK = 128;
const CAUSES = {
  NotAllowedError: "The microphone is blocked. Allow it in the browser's address bar, or upload a file.",
  NotFoundError: "No microphone was found. Connect one, or upload a file.",
};

function wavFile(blocks, rate) {
  const samples = new Int16Array(blocks.length * BLOCK);
  blocks.forEach((block, index) => {
    samples.set(block.map((value) => 32767 * Math.max(-1, Math.min(1, value))), index * BLOCK);
  });
  const size = samples.byteLength;
  const format = new Uint32Array([16, 0x10001, rate, 2 * rate, 0x100002]); // PCM, mono, 16 bits.
  const parts = ["RIFF", new Uint32Array([36 + size]), "WAVEfmt ", format, "data", new Uint32Array([size])];
  return new Blob([...parts, samples], { type: "audio/wav" });
}

export class PushToTalk {
  #button = byId("ptt");
  #blocks = [];
  #context = null;
  #opening = null;
  #held = false;
  #recording = false;
  #peak = 0;

  constructor(onTake) {
    this.onTake = onTake;
    this.#button.addEventListener("pointerdown", (event) => {
      this.#button.setPointerCapture(event.pointerId);
      if (event.button === 0) this.#press();
    });
    for (const name of ["pointerup", "pointercancel"]) this.#button.addEventListener(name, () => this.#release());
    this.#button.addEventListener("contextmenu", (event) => event.preventDefault());
    addEventListener("blur", () => this.#release());
    for (const name of ["keydown", "keyup"]) {
      addEventListener(name, (event) => {
        if (event.code !== "Space" || !isShortcut(event) || !this.#button.offsetParent) return;
        event.preventDefault();
        if (name === "keyup") this.#release();
        else if (!event.repeat) this.#press();
      });
    }
    setInterval(() => this.#showLevel(), 70);
  }

  get recording() {
    return this.#recording;
  }

  // Resolves to whether the microphone is open.
  open() {
    this.#opening ??= this.#connect().then(() => true, (error) => {
      this.#opening = null;
      showNotice("error", CAUSES[error.name] ?? `The microphone cannot be used: ${error.message}`);
      return false;
    });
    return this.#opening;
  }

  async #connect() {
    // The browser's own processing would be measured along with the recognizer.
    const audio = { channelCount: 1, echoCancellation: false, noiseSuppression: false, autoGainControl: false };
    const stream = await navigator.mediaDevices.getUserMedia({ audio });
    const context = (this.#context = new AudioContext());
    await context.audioWorklet.addModule("/static/capture.js");
    const capture = new AudioWorkletNode(context, "capture", { numberOfOutputs: 0 });
    capture.port.onmessage = ({ data }) => this.#receive(data);
    context.createMediaStreamSource(stream).connect(capture);
    stream.getTracks()[0].onended = () => {
      this.#release();
      this.#opening = null;
      context.close();
      showNotice("error", "The microphone was disconnected.");
    };
  }

  #receive(block) {
    this.#blocks.push(block);
    for (const value of block) this.#peak = Math.max(this.#peak, Math.abs(value));
    const seconds = (this.#blocks.length * BLOCK) / this.#context.sampleRate;
    if (!this.#recording && seconds > LEAD_IN_SECONDS) this.#blocks.shift();
    if (seconds > MAX_SECONDS) this.#release();
  }

  #showLevel() {
    const width = Math.round(Math.max(0, 100 + (100 / 3) * Math.log10(this.#peak)));
    byId("level").style.width = `${width}%`;
    byId("level").className = this.#peak > 0.98 ? "clipping" : "";
    byId("level").parentElement.ariaValueNow = width;
    this.#peak = 0;
  }

  async #press() {
    if (this.#button.disabled || this.#recording) return;
    this.#held = true;
    if (!(await this.open()) || !this.#held) return;
    window.speechSynthesis?.cancel(); // A prompt must not be in the take.
    this.#context.resume();
    this.#recording = true;
    this.#button.ariaPressed = "true";
  }

  #release() {
    const wasHeld = this.#held;
    this.#held = false;
    if (!wasHeld || !this.#recording) return;
    this.#button.ariaPressed = "false";
    setTimeout(() => {
      this.#recording = false;
      this.onTake(wavFile(this.#blocks.splice(0), this.#context.sampleRate));
    }, 1000 * TAIL_SECONDS);
  }
}
