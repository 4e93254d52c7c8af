"""Measures how long a dispatcher waits for a new plan of 200 orders, from starting the program to its end."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from ..files.plans import read_plan

_DAYS = {
    "`grocer-200`": ("grocer-200", "--unserved-cost", "300"),
    "`grocer-200` with `grocer-200-rules`": ("grocer-200", "--settings", "grocer-200-rules"),
}
_TIMES = ("7:30", "9:00", "12:00")


def _solve(*arguments: str | Path) -> float:
    """The processor's seconds for one command."""
    before = os.times()
    subprocess.run([sys.executable, "-m", "crowdship_cli", "solve", *arguments], check=True, capture_output=True)
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


def _troubles(plan: Path) -> dict[str, tuple[str, ...]]:
    stored = read_plan(plan)
    assert stored.labels
    no_shows = [("--no-show", stored.labels[courier.customer]) for courier in stored.couriers[-1:]]
    return {
        "nothing": (),
        "a truck 45 minutes late": ("--late", "1=45"),
        "two late, a breakdown, a no-show": ("--late", "1=45", "--late", "2=20", "--broken", "3", *sum(no_shows, ())),
    }


def main() -> None:
    print(f"| Day | Trouble | Seconds at {' | '.join(_TIMES)} |\n|---|---|{'---:|' * len(_TIMES)}")
    with tempfile.TemporaryDirectory() as folder:
        plan = Path(folder) / "dawn.json"
        for title, day in _DAYS.items():
            _solve(*day, "--iterations", "100000", "--out", plan)
            for name, flags in _troubles(plan).items():
                seconds = (_solve(*day, "--start", plan, "--now", now, *flags) for now in _TIMES)
                print(f"| {title} | {name} | {' | '.join(f'{each:.1f}' for each in seconds)} |", flush=True)


if __name__ == "__main__":
    main()
