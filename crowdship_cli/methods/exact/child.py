"""The child process of an exact solve."""

import os
import time

from ...host.child_process import connect_to_parent
from ...problem.errors import InputError


def main() -> None:
    (problem, start, constrained, ends_at), send = connect_to_parent()
    deadline = time.monotonic() + ends_at - time.time()

    from .stages import Stages

    try:
        Stages(problem, start, deadline, send, constrained).run()
    except InputError as error:
        send(error)
    os._exit(0)  # freeing a large model piece by piece would take seconds


if __name__ == "__main__":
    main()
