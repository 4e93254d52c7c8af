"""Runs one job in a fresh process that can be stopped at any moment, and passes on its messages as pickles.

A compiled solver can overrun its limit, crash or be deaf to Ctrl-C. The child is no `multiprocessing` process, since
those cannot be started from a pool's worker or an unguarded script.
"""

import contextlib
import os
import pickle
import queue
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

POLL_SECONDS = 0.1


@dataclass(frozen=True)
class Child:
    inbox: queue.SimpleQueue[Any]
    """The child's messages. None marks their end."""
    process: subprocess.Popen[bytes]
    log: IO[bytes]

    def crash(self) -> str | None:
        """Wait for the process to end, and give the cause if it failed."""
        if not (code := self.process.wait()):
            return None
        self.log.seek(0)
        last_line = self.log.read().decode(errors="replace").strip().rpartition("\n")[2]
        return f"signal {-code}; it may have run out of memory" if code < 0 else last_line or f"exit code {code}"


def module_command(module: str) -> tuple[str, ...]:
    return sys.executable, "-P", "-m", module


@contextlib.contextmanager
def child_process(command: Sequence[str], job: object) -> Iterator[Child]:
    """Start a command that calls `connect_to_parent`, and hand it the job. It is killed when the block ends."""
    pickled = pickle.dumps(job)
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path)), "OPENBLAS_NUM_THREADS": "1"}
    with tempfile.TemporaryFile() as log:
        process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log, env=environment)
        assert process.stdin and process.stdout
        child = Child(queue.SimpleQueue(), process, log)
        relay = threading.Thread(target=_relay, args=(pickled, process.stdin, process.stdout, child.inbox), daemon=True)
        relay.start()
        try:
            yield child
        finally:
            process.kill()
            process.wait()
            relay.join()
            for pipe in (process.stdin, process.stdout):
                with contextlib.suppress(OSError):
                    pipe.close()


def _relay(job: bytes, to_child: IO[bytes], from_child: IO[bytes], inbox: queue.SimpleQueue[Any]) -> None:
    """Send the job, then pass on all that comes back. None marks the end."""
    try:
        to_child.write(job)
        to_child.flush()
        while True:
            inbox.put(pickle.load(from_child))
    except (EOFError, OSError, pickle.UnpicklingError):
        inbox.put(None)


def connect_to_parent() -> tuple[Any, Callable[[object], None]]:
    """In the child: give the job, and a function that sends a message to the parent."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent hears Ctrl-C too, and decides
    channel = _take_standard_output()
    job = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_die_with_parent, args=(_take_standard_input(),), daemon=True).start()

    def send(message: object) -> None:
        channel.write(pickle.dumps(message))
        channel.flush()

    return job, send


def _take_standard_output() -> IO[bytes]:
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
