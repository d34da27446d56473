"""A small process that ends the workers if their parent is killed.

A worker cannot do that itself: inside a flint call it hears no signal and runs no thread. The watchdog reads from a
pipe which workers there are. When the parent ends, however that happens, the pipe closes. This file is run as a script,
and so imports nothing of cav.
"""

import os
import signal
import subprocess
import sys
from contextlib import suppress
from typing import Any

NEW_PROCESS_GROUP = 0x200
"""Windows' flag, which `subprocess` names only there."""


class Watchdog:
    def __init__(self) -> None:
        # In a session or a process group of its own, it is not hit by a signal that is meant for its parent.
        apart: Any = {"creationflags": NEW_PROCESS_GROUP} if os.name == "nt" else {"start_new_session": True}
        command = [sys.executable, "-I", "-S", __file__]
        quiet = subprocess.DEVNULL
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet, bufsize=0, **apart)
        self.pipe: Any = self._process.stdin

    def watch(self, workers: list[int]) -> None:
        with suppress(OSError):
            self.pipe.write(" ".join(map(str, workers)).encode() + b"\n")

    def dismiss(self) -> None:
        self._process.kill()
        self._process.wait()
        self.pipe.close()


def end_tree(pid: int) -> None:
    """End a worker, and all that it has started."""
    if os.name == "nt":
        with suppress(OSError):
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(pid)], capture_output=True, check=False)
        return
    with suppress(OSError):
        os.killpg(pid, signal.SIGKILL)


if __name__ == "__main__":
    last_line = ""
    for line in sys.stdin:
        last_line = line
    for worker in map(int, last_line.split()):
        end_tree(worker)
        with suppress(OSError):  # It may not have made its own group yet.
            os.kill(worker, signal.SIGTERM)
