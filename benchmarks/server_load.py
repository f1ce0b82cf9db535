"""20 Wyoming clients at once on loopback, among rude ones: python -m benchmarks.server_load

Each client has a list of its own and says one name from it five times, in synthetic speech.
"""

import asyncio
import subprocess
import sys
import time
from contextlib import suppress

import numpy as np
from wyoming.audio import AudioChunk, AudioStart, AudioStop
from wyoming.client import AsyncTcpClient
from wyoming.event import Event

from benchmarks.sets.material import FLITE, lines_of, spoken
from recognizer.sound.audio import RATE, read_audio

_HOST, _CLIENTS, _ROUNDS, _DEADLINE_SECONDS = "127.0.0.1", 20, 5, 300
_CHUNK_HEADER = (
    b'{"type":"audio-chunk","data":{"rate":16000,"width":2,"channels":1},"payload_length":3200}\n'
)
_RUDE_FRAMES = [
    _CHUNK_HEADER + bytes(3200),
    _CHUNK_HEADER + bytes(10),
    b"\xff\xfe junk\n",
    b'{"type":"x","data_length":-4}\n',
]


async def _client(port: int, name: str, pcm: bytes) -> list[tuple[float, bool]]:
    results = []
    async with AsyncTcpClient(_HOST, port) as client:
        await client.write_event(Event("spidget-list", {"name": "contacts", "entries": [name]}))
        await client.read_event()
        for _ in range(_ROUNDS):
            await client.write_event(AudioStart(RATE, 2, 1).event())
            for at in range(0, len(pcm), 3200):
                await client.write_event(AudioChunk(RATE, 2, 1, pcm[at : at + 3200]).event())
            started = time.perf_counter()
            await client.write_event(AudioStop().event())
            answer = await client.read_event()
            results.append(
                (
                    time.perf_counter() - started,
                    bool(answer and answer.data["text"] == f"call {name}"),
                )
            )
    return results


async def _rude(port: int, frame: bytes) -> None:
    """Send half an utterance, half a frame or nonsense; then stall, and hang up."""
    for _ in range(5):
        with suppress(ConnectionError):
            _reader, writer = await asyncio.open_connection(_HOST, port)
            writer.write(frame)
            await asyncio.sleep(1)
            writer.transport.abort()


async def _load(port: int) -> None:
    names = [
        " ".join(pair)
        for pair in zip(
            lines_of("lists/first-names.txt")[:_CLIENTS],
            lines_of("lists/surnames.txt"),
            strict=False,
        )
    ]
    clips = [
        read_audio(spoken(f"call {name}", FLITE[i % len(FLITE)])) for i, name in enumerate(names)
    ]
    started = time.perf_counter()
    rude = [asyncio.create_task(_rude(port, frame)) for frame in _RUDE_FRAMES * 2]
    polite = (
        _client(port, n, (c * 32767).astype("<i2").tobytes())
        for n, c in zip(names, clips, strict=True)
    )
    results = [result for found in await asyncio.gather(*polite) for result in found]
    seconds = time.perf_counter() - started
    await asyncio.gather(*rude)
    waits, right = zip(*results, strict=True)
    print(f"{sum(right)} of {len(right)} right, {len(right) / seconds:.1f} utterances a second")
    print(
        f"from audio-stop to transcript: median {np.median(waits):.2f} s, "
        f"p95 {np.percentile(waits, 95):.2f} s"
    )


def main() -> None:
    command = [sys.executable, "-m", "spidget", "serve", "contacts", "--uri", f"tcp://{_HOST}:0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout is not None
            port = int(server.stdout.readline().rpartition(":")[2])
            asyncio.run(asyncio.wait_for(_load(port), _DEADLINE_SECONDS))
        finally:
            server.kill()


if __name__ == "__main__":
    main()
