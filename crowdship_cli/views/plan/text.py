"""A plan in the terminal. The cost comes last, where it stays in sight."""

from collections import defaultdict
from collections.abc import Iterator

from ...checker.result import Result
from ...checker.timetable import Stop, Timetable
from ...checker.verdict import Verdict
from ...problem.plan import Cost
from ...problem.problem import Problem
from ..common.console import Items, say, show_table
from ..common.wording import amount, counted, money, place_name, span


def show_result(result: Result) -> None:
    if result.timetable and result.cost:
        _show_trips(result.problem, result.timetable)
        _show_wages(result.problem, result.timetable)
        _show_cost(result.cost, result.timetable)
    say()
    say(_status(result), "bold green" if result.plan else "bold red")
    if result.message:
        say(result.message)


def show_verdict(verdict: Verdict) -> None:
    if verdict.cost and verdict.timetable:
        _show_cost(verdict.cost, verdict.timetable)
    say()
    if verdict.feasible:
        say("The plan is feasible: it keeps every rule.", "bold green")
        return
    say(f"The plan fails its check, with {counted(len(verdict.violations), 'fault')}:", "bold red")
    for violation in verdict.violations:
        say(f"  {violation.rule}: {violation.message}")


def show_operators(result: Result) -> None:
    if not result.operators:
        say(f"\nThe method {result.problem.settings.method} gave no operator statistics.")
        return
    total = max(sum(count.chosen for count in result.operators), 1)
    rows = [
        [count.name, f"{count.chosen:,}", f"{count.chosen / total:.1%}", f"{count.accepted:,}", f"{count.new_best:,}"]
        for count in result.operators
    ]
    show_table("Operators", ["<Operator", "Chosen", "Share", "Accepted", "New best"], rows)


def show_comparison(mixed: Result, trucks_only: Result) -> None:
    assert mixed.cost and mixed.plan
    if not trucks_only.cost or not trucks_only.plan:
        say(f"\nWith trucks only: {_status(trucks_only)}", "bold")
        say(trucks_only.message)
        return
    rows = [
        [name, len(plan.trucks), plan.trips, len(plan.couriers), *map(money, _parts(cost))]
        for name, plan, cost in (
            ("With the crowd", mixed.plan, mixed.cost),
            ("Trucks only", trucks_only.plan, trucks_only.cost),
        )
    ]
    show_table("Comparison", ["<", "Trucks", "Trips", "Couriers", "Fixed", "Travel", "Wages", "Total"], rows)
    saving = trucks_only.cost.total - mixed.cost.total
    if trucks_only.interrupted:
        say("The search with trucks only was interrupted, so the saving may be overstated.")
    if saving >= 0.005:
        say(f"The crowd saves {money(saving)}, or {saving / trucks_only.cost.total:.1%}.", "bold")
    else:
        say("The crowd saves nothing here: the plan with trucks only is at least as cheap.", "bold")


def _parts(cost: Cost) -> tuple[float, ...]:
    return cost.fixed, cost.travel, cost.couriers, cost.total


def _status(result: Result) -> str:
    effort = f"{result.seconds:.1f} s"
    if result.iterations:
        effort += f" and {counted(result.iterations, 'iteration')}"
    status = {
        "optimal": f"Status optimal: proven and checked, after {effort}.",
        "feasible": f"Status feasible: checked, the best found in {effort}.",
        "infeasible": "Status infeasible: no plan can serve every customer.",
        "no_plan": f"Status no_plan: none was found in {effort}.",
    }[result.status]
    if result.lower_bound is not None:
        gap = "" if result.gap is None else f", gap {result.gap:.2%}"
        status += f" Lower bound {money(result.lower_bound)}{gap}."
    return f"Interrupted. {status}" if result.interrupted else status


def _show_trips(problem: Problem, times: Timetable) -> None:
    if times.trucks:
        title = "Trips (+n: parcels handed to couriers there)" if any(job.pickup for job in times.jobs) else "Trips"
        show_table(title, ["Truck", "Trip", "Time", "km", "Load", "<Stops"], _trip_rows(problem, times))


def _trip_rows(problem: Problem, times: Timetable) -> Iterator[list[object]]:
    def stop_name(stop: Stop) -> str:
        return place_name(problem.instance, stop.customer) + (f" +{len(stop.handovers)}" if stop.handovers else "")

    for truck, trips in enumerate(times.trucks, 1):
        for number, trip in enumerate(trips, 1):
            hours = span(problem.instance, trip.departure, trip.back)
            stops = Items(map(stop_name, trip.stops))
            yield [truck if number == 1 else "", number, hours, f"{trip.distance:,.1f}", amount(trip.load), stops]


def _show_wages(problem: Problem, times: Timetable) -> None:
    instance = problem.instance
    jobs = defaultdict(list)
    for job in times.jobs:
        jobs[job.period].append(f"{place_name(instance, job.pickup)} → {place_name(instance, job.customer)}")
    rows = [
        [
            hiring.period,
            span(instance, hiring.start, hiring.end),
            amount(hiring.pool, 2),
            hiring.couriers,
            money(hiring.wage),
            Items(jobs[hiring.period]),
        ]
        for hiring in times.hirings
    ]
    if rows:
        headers = ["Period", "Time", "Pool", "Couriers", "Wage", "<Pickup → customer"]
        show_table("Couriers, and the wage to post", headers, rows)


def _show_cost(cost: Cost, times: Timetable) -> None:
    trips = [trip for trips in times.trucks for trip in trips]
    at_depot = sum(1 for job in times.jobs if job.pickup == 0)
    pickups = f": {at_depot:,} from the depot, {len(times.jobs) - at_depot:,} from trucks" if times.jobs else ""
    remarks = {
        "Fixed": counted(sum(1 for trips in times.trucks if trips), "truck"),
        "Travel": f"{sum(trip.distance for trip in trips):,.1f} km in {counted(len(trips), 'trip')}",
        "Couriers": counted(len(times.jobs), "courier") + pickups,
        "Total": "",
    }
    say("\nCost", "bold")
    width = len(money(cost.total))
    for (part, remark), value in zip(remarks.items(), _parts(cost), strict=True):
        say(f"  {part:9} {money(value):>{width}}   {remark}".rstrip(), "" if remark else "bold")
