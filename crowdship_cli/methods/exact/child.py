"""The child process. It reads one job from standard input, and writes each update to standard output as a pickle."""

import os
import pickle
import signal
import sys
import threading
import time
from pathlib import Path
from typing import BinaryIO

from ...problem.errors import InputError


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent hears Ctrl-C too, and decides
    channel = _take_standard_output()
    problem, start, constrained, ends_at = pickle.load(sys.stdin.buffer)
    deadline = time.monotonic() + ends_at - time.time()
    threading.Thread(target=_die_with_parent, args=(_take_standard_input(),), daemon=True).start()

    def send(update: object) -> None:
        channel.write(pickle.dumps(update))
        channel.flush()

    from .stages import Stages

    try:
        Stages(problem, start, deadline, send, constrained).run()
    except InputError as error:
        send(error)
    os._exit(0)  # freeing a large model piece by piece would take seconds


def _take_standard_output() -> BinaryIO:
    """Keep the pipe to ourselves: whatever a solver prints goes to standard error."""
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    return channel


def _take_standard_input() -> int:
    """On Windows, a library that is loaded looks at standard input, and hangs if a thread is waiting to read it."""
    pipe = os.dup(0)
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    return pipe


def _die_with_parent(pipe: int) -> None:
    """The parent holds the pipe open, so it ends when the parent does, however that comes about."""
    while os.read(pipe, 1):
        pass
    os._exit(1)


if __name__ == "__main__":
    main()
