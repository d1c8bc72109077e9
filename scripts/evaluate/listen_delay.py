"""Times how long `listen` takes to name a sound that reaches it through a pipe at its own pace.

python3 scripts/evaluate/listen_delay.py
"""

import os
import pty
import select
import subprocess
import time
from typing import IO

import numpy as np
from sound_program import parser_with_program

RATE = 48000
BLOCK_SECONDS = 0.005
SOUNDS = {"A1": [33], "E2": [40], "A4": [69], "C7": [96], "A minor": [57, 60, 64]}


def samples(notes: list[int], seconds: float) -> bytes:
    clock = np.arange(int(RATE * seconds)) / RATE
    sound = np.zeros_like(clock)
    for midi in notes:
        for harmonic in range(1, 6):
            hertz = 440 * 2 ** ((midi - 69) / 12) * harmonic
            sound += 3000 / harmonic * np.sin(2 * np.pi * hertz * clock)
    return sound.astype("<i2").tobytes()


def play(pipe: IO[bytes], terminal: int, sound: bytes, name: str) -> float:
    """Sends each block when a sound card would have it whole. Returns when `name` was drawn."""
    block = 2 * round(RATE * BLOCK_SECONDS)
    start = time.monotonic()
    drawn = b""
    delay = float("inf")
    for index in range(len(sound) // block):
        while (wait := start + (index + 1) * BLOCK_SECONDS - time.monotonic()) > 0:
            if select.select([terminal], [], [], wait)[0]:
                drawn = drawn[-20:] + os.read(terminal, 1 << 16)
                if f"  {name} ".encode() in drawn:
                    delay = min(delay, time.monotonic() - start)
        pipe.write(sound[index * block : (index + 1) * block])
    return delay


def main() -> None:
    program = parser_with_program(__doc__).parse_args().program
    command = program.command("listen", "-", "--raw-rate", RATE)
    terminal, screen = pty.openpty()
    environment = {**os.environ, "TERM": "xterm-256color"}
    rest = samples([], 0.305)
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=screen, bufsize=0, env=environment
    ) as process:
        assert process.stdin is not None
        for name, notes in SOUNDS.items():
            sound = samples(notes, 0.25)
            delays = []
            for _ in range(3):
                play(process.stdin, terminal, rest, name)
                delays.append(play(process.stdin, terminal, sound, name))
            print(f"{name:8}{1000 * min(delays):4.0f} to {1000 * max(delays):.0f} ms")
        process.kill()


if __name__ == "__main__":
    main()
