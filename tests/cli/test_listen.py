"""listen, through a pseudo-terminal read by a terminal emulator, and through a virtual device."""

import contextlib
import fcntl
import os
import pty
import select
import shutil
import signal
import struct
import subprocess
import termios
import time

import pyte
import pytest
from sounds import RATE, as_integers, tone

RAW = ["--raw-rate", RATE]


def pcm(*midis, seconds=0.4):
    return as_integers(tone(*midis, seconds=seconds)).tobytes()


class Terminal:
    def __init__(self, command, **environment):
        self.master, self.slave = pty.openpty()
        self.screen = pyte.Screen(80, 24)
        self.stream = pyte.ByteStream(self.screen)
        self.written = b""
        self.resize(80, 24)
        self.modes = termios.tcgetattr(self.slave)
        plain = {"TERM": "xterm-256color", "LC_ALL": "C.UTF-8", "NO_COLOR": ""}
        self.process = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=self.slave,
            bufsize=0,
            env={**os.environ, **plain, **environment},
        )

    def resize(self, columns, rows):
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))
        self.screen.resize(rows, columns)

    def wait_until(self, condition):
        deadline = time.monotonic() + 120
        while not condition():
            assert self.process.poll() in (None, 0)
            assert time.monotonic() < deadline, "\n".join(self.screen.display)
            if select.select([self.master], [], [], 0.02)[0]:
                text = os.read(self.master, 1 << 16)
                self.written += text
                self.stream.feed(text)

    def wait_for(self, row, *words):
        def shown():
            line = self.screen.buffer[row]
            text = "".join(line[column].data for column in range(self.screen.columns))
            return all(word in text for word in words)

        self.wait_until(shown)

    def wait_until_restored(self):
        self.wait_until(lambda: self.written.endswith(b"\x1b[?25h\x1b[?1049l"))
        self.wait_until(lambda: termios.tcgetattr(self.slave) == self.modes)


@pytest.fixture
def terminal(prismfft):
    opened = []

    def start(*words, **environment):
        opened.append(Terminal(prismfft.command("listen", *words), **environment))
        return opened[-1]

    yield start
    for each in opened:
        each.process.kill()
        each.process.wait()
        os.close(each.master)
        os.close(each.slave)


def test_shows_tuning_in_colour_and_words_then_the_chord(terminal):
    live = terminal("-", *RAW)
    for midi, words, colour in (
        (69, ["A4", "+0 cents", "in tune"], "green"),
        (72.2, ["C5", "+20 cents", "sharp"], "brown"),
        (63.7, ["E4", "-30 cents", "flat"], "blue"),
    ):
        live.process.stdin.write(pcm(midi))
        live.wait_for(22, *words)
        assert live.screen.buffer[22][8].fg == colour
    live.process.stdin.write(pcm(57, 60, 64))
    live.wait_for(23, "A minor")
    cells = [cell for row in range(22) for cell in live.screen.buffer[row].values()]
    assert {"000000", "ff0000", "ffffff"} <= {c.bg for c in cells} | {c.fg for c in cells}
    live.process.stdin.close()
    live.wait_until_restored()
    assert live.process.wait() == 0


def test_needs_only_a_tenth_of_a_second_and_follows_a_resize(terminal):
    live = terminal("-", *RAW)
    live.process.stdin.write(bytes(4000) + pcm(69, seconds=0.1))
    live.wait_for(22, "A4")
    for columns, rows in ((120, 40), (12, 2), (1, 1), (50, 10)):
        live.resize(columns, rows)
        live.screen.reset()
        live.wait_for(max(0, rows - 2), "Note   A4"[: max(1, columns - 1)])


@pytest.mark.parametrize("ending", ["q", signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_restores_the_terminal_and_saves_the_picture_however_it_ends(terminal, tmp_path, ending):
    live = terminal("-", *RAW, "--png", tmp_path / "a.png")
    live.process.stdin.write(pcm(69, seconds=0.1))
    live.wait_for(22, "A4")
    assert termios.tcgetattr(live.slave) != live.modes
    if ending == "q":
        os.write(live.master, b"q")
    else:
        live.process.send_signal(ending)
    live.wait_until_restored()
    assert live.process.wait() == 0
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_gives_the_terminal_back_while_suspended(terminal):
    live = terminal("-", *RAW, NO_COLOR="1")
    live.process.stdin.write(pcm(69, seconds=0.1))
    live.wait_for(22, "A4")
    live.process.send_signal(signal.SIGTSTP)
    live.wait_until_restored()
    live.screen.reset()
    live.wait_until(
        lambda: live.process.send_signal(signal.SIGCONT) or "A4" in live.screen.display[22]
    )
    assert b"38;5" not in live.written


def test_prints_changes_without_a_terminal(prismfft, tmp_path):
    (tmp_path / "a.raw").write_bytes(pcm(69) + pcm(60, 64, 67))
    lines = prismfft("listen", "a.raw", *RAW).stdout.splitlines()
    assert "A4 +0 cents in tune" in lines[0]
    assert "C major" in lines[-1]
    records = prismfft.records("listen", "a.raw", *RAW)
    assert (records[0]["note"], records[-1]["chord"]) == ("A4", "C major")
    prismfft("listen", "a.raw", *RAW, "--png", "a.raw", status=2)
    assert "is empty" in prismfft("listen", "-", status=1).stderr


def only_alsa_devices(folder, text):
    """An environment that hides every real input from the program."""
    (folder / "alsa.conf").write_text(text)
    return {"ALSA_CONFIG_PATH": str(folder / "alsa.conf"), "JACK_NO_START_SERVER": "1"}


@pytest.mark.parametrize("command", [["listen"], ["transcribe", "--live"]])
@pytest.mark.parametrize("devices", ["pcm.default { type hw card 31 }", "", "pcm { }", "} wrong"])
def test_says_that_there_is_no_microphone(prismfft, tmp_path, command, devices):
    if os.path.exists("/dev/snd"):
        pytest.skip("this machine has sound cards")
    absent = only_alsa_devices(tmp_path, devices)
    done = prismfft(*command, status=1, env={**os.environ, **absent})
    assert "no microphone" in done.stderr
    assert len(done.stderr.splitlines()) == 1


@contextlib.contextmanager
def running(*command, **options):
    with subprocess.Popen([str(word) for word in command], **options) as process:
        try:
            yield process
        finally:
            process.kill()


def test_hears_a_virtual_microphone(terminal, tmp_path):
    if not shutil.which("pulseaudio") or os.path.exists("/dev/snd"):
        pytest.skip("needs pulseaudio and libasound2-plugins, and no sound cards")
    socket = tmp_path / "socket"
    private = {"HOME": str(tmp_path), "XDG_RUNTIME_DIR": str(tmp_path)}
    private["PULSE_SERVER"] = f"unix:{socket}"
    server = ["pulseaudio", "-n", "--exit-idle-time=-1", "--use-pid-file=no", "--log-target=null"]
    server += ["-L", f"module-native-protocol-unix socket={socket} auth-anonymous=1"]
    server += ["-L", "module-sine-source frequency=440"]
    with running(*server, env={**os.environ, **private}) as process:
        while not socket.exists():
            assert process.poll() is None
            time.sleep(0.05)
        live = terminal(**private, **only_alsa_devices(tmp_path, "pcm.default { type pulse }"))
        live.wait_for(22, "A4", "in tune")
        os.write(live.master, b"q")
        live.wait_until_restored()
        assert live.process.wait() == 0
