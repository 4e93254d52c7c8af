"""What a new plan changes, and whom to tell, in the terminal."""

from ...checker.result import Result
from ..common.console import say, show_table
from ..common.wording import counted, moment
from .content.dispatch import plan_dispatch, stood_down

_MOST_ROWS = 60


def show_changes(result: Result) -> None:
    problem, changes = result.problem, result.changes
    if changes is None:
        return
    dispatch = plan_dispatch(result)
    for heading, rows in dispatch.orders:
        show_table(heading, ["<Order", "<Before", "<Now"], rows[:_MOST_ROWS])
        if len(rows) > _MOST_ROWS:
            say(f"and {len(rows) - _MOST_ROWS:,} more, which --json lists")
    for heading, messages in dispatch.calls:
        say()
        say(heading, "bold")
        for subject, text in messages:
            say(f"  {subject}: {text}")
    say()
    if departed := problem.departed:
        trips = counted(sum(len(truck.trips) for truck in departed.trucks), "trip")
        orders = counted(sum(not problem.is_cancelled(each) for each in departed.customers), "order")
        now, past = moment(problem.instance, departed.now), departed.as_plan()
        why = f"they left before {now}{' or are locked' if past.has_locked_trips else ''}"
        left = (
            f"Kept{' as far as trouble allows' if past.has_trouble else ''}, since {why}: {trips}, and {orders} in all."
        )
        say(left if past.trips or departed.customers else f"Nothing had left before {now}.")
    if changes.trucks:
        say(f"Trucks whose trips differ: {', '.join(map(str, changes.trucks))}.")
        for truck in stood_down(result):
            say(f"Truck {truck} no longer goes out.")
    else:
        say("No truck's trips differ." if dispatch.orders else "No order has moved, and no truck's trips differ.")
