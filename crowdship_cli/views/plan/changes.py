"""What a new plan changes, in the terminal."""

from ...checker.result import Result
from ..common.console import say, show_table
from ..common.wording import counted, moment, place_name
from .content.briefings import moved_orders, stood_down

_MOST_MOVES = 60


def show_changes(result: Result) -> None:
    problem, changes = result.problem, result.changes
    if changes is None:
        return
    if rows := moved_orders(result, lambda customer: place_name(problem, customer)):
        show_table("Orders that moved", ["<Order", "<Before", "<Now"], rows[:_MOST_MOVES])
    if len(rows) > _MOST_MOVES:
        say(f"and {len(rows) - _MOST_MOVES:,} more, which --json lists")
    say()
    if departed := problem.departed:
        trips = counted(sum(len(truck.trips) for truck in departed.trucks), "trip")
        orders = counted(len(departed.customers), "order")
        now = moment(problem.instance, departed.now)
        left = f"Kept, since they left before {now}: {trips}, and {orders} in all."
        say(left if departed.customers else f"Nothing had left before {now}.")
    if changes.trucks:
        say(f"Trucks whose trips differ: {', '.join(map(str, changes.trucks))}.")
        for truck in stood_down(result):
            say(f"Truck {truck} no longer goes out.")
    else:
        say("No truck's trips differ." if rows else "No order has moved, and no truck's trips differ.")
