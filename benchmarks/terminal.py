"""The real `ablatio` process in a pseudo-terminal, as a user on SSH has it. Not for Windows."""

import fcntl
import os
import pty
import select
import struct
import subprocess
import sys
import termios
import time
from contextlib import suppress

ABLATIO = [sys.executable, "-m", "tui"]


class Terminal:
    def __init__(self, command: list[str], size: tuple[int, int] = (80, 24)) -> None:
        self.fd, self.device = pty.openpty()
        fcntl.ioctl(self.fd, termios.TIOCSWINSZ, struct.pack("4H", size[1], size[0], 0, 0))
        settings = {"TERM": "xterm-256color", "COLORTERM": "truecolor", "PYTHONUTF8": "1"}
        inherited = {k: v for k, v in os.environ.items() if k not in ("COLUMNS", "LINES")}
        self.output = b""
        self.process = subprocess.Popen(
            command,
            stdin=self.device,
            stdout=self.device,
            stderr=self.device,
            env=inherited | settings,
            start_new_session=True,
        )

    def __enter__(self) -> "Terminal":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.wait()
        for descriptor in (self.fd, self.device):
            with suppress(OSError):
                os.close(descriptor)

    def send(self, keys: str) -> None:
        self.output = b""
        os.write(self.fd, keys.encode())

    def read(self, seconds: float) -> bool:
        """Whether anything came within this time."""
        ready = bool(select.select([self.fd], [], [], max(seconds, 0))[0])
        if ready:
            self.output += os.read(self.fd, 1 << 16)
        return ready

    def until(self, text: str, seconds: float = 120) -> None:
        deadline = time.monotonic() + seconds
        while text.encode() not in self.output:
            if not self.read(0.1) and (
                time.monotonic() > deadline or self.process.poll() is not None
            ):
                raise TimeoutError(f"{text!r} never came; last was {self.output[-300:]!r}")

    def quiet(self, seconds: float) -> float:
        """Read until nothing comes for so long. Returns the moment of the last output."""
        last = time.perf_counter()
        while self.read(seconds):
            last = time.perf_counter()
        return last
