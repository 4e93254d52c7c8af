"""The warnings that go with a plan, the same in the terminal and on the web page."""

from ....checker.result import Result
from ...common.wording import plain
from .costs import is_random


def turnout_caveat(result: Result) -> str:
    """A reminder that the cost counts on every courier; empty if the plan has none, or allows for chance."""
    if not (result.plan and result.plan.couriers) or is_random(result.problem):
        return ""
    command = "crowdship simulate INSTANCE PLAN --backup-cost PRICE"
    return f"The cost holds if every courier comes. For random turnout: {command}"


def notes(result: Result) -> list[str]:
    """All the warnings: first those on the plan, and then what was assumed in reading the day."""
    interrupted = "The search was interrupted; this is the best plan so far." if result.interrupted else ""
    lost = f"The search was suspended, which took {result.lost_seconds:,.0f} s of its time."
    found = [interrupted, lost if result.lost_seconds else "", result.message, *result.advice, turnout_caveat(result)]
    return [plain(note) for note in (*found, *result.problem.notices) if note]
