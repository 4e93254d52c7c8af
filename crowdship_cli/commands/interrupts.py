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
    """Exit at a second Ctrl-C. A thread counts signals, since Python's handlers wait for compiled code to return."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    receiver, sender = socket.socketpair()
    sender.setblocking(False)
    previous = signal.set_wakeup_fd(sender.fileno(), warn_on_full_buffer=False)
    threading.Thread(target=_count_signals, args=(receiver,), daemon=True).start()
    try:
        yield
    finally:
        signal.set_wakeup_fd(previous)
        sender.close()


def _count_signals(receiver: socket.socket) -> None:
    first = None
    with receiver:
        while number := receiver.recv(1):
            if number[0] != signal.SIGINT:
                continue
            first = first or time.monotonic()
            if time.monotonic() - first > ECHO_SECONDS:
                try:
                    os.write(2, (_SHOW_CURSOR if os.isatty(2) else b"") + b"\nInterrupted again: stopped at once.\n")
                finally:
                    os._exit(130)  # workers and solvers end when their parent does
