"""A second Ctrl-C ends the program at once, whatever the first has set going."""

import os
import signal
import socket
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from ..problem.outcome import ECHO_SECONDS

_SHOW_CURSOR = b"\x1b[?25h"


@contextmanager
def second_ctrl_c_exits() -> Iterator[None]:
    """Python's handlers wait until compiled code returns, so a thread of its own counts the signals as they come."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    ear, mouth = socket.socketpair()
    mouth.setblocking(False)
    previous = signal.set_wakeup_fd(mouth.fileno(), warn_on_full_buffer=False)
    threading.Thread(target=_listen, args=(ear,), daemon=True).start()
    try:
        yield
    finally:
        signal.set_wakeup_fd(previous)
        mouth.close()


def _listen(ear: socket.socket) -> None:
    first = None
    with ear:
        while number := ear.recv(1):
            if number[0] != signal.SIGINT:
                continue
            first = first or time.monotonic()
            if time.monotonic() - first > ECHO_SECONDS:
                try:
                    os.write(2, (_SHOW_CURSOR if os.isatty(2) else b"") + b"\nInterrupted again: stopped at once.\n")
                finally:
                    os._exit(130)  # workers and solvers end when their parent does
