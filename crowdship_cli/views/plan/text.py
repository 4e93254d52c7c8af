"""A plan in the terminal. The cost comes last, where it stays in sight."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ...checker.result import Result
from ...checker.timetable import TimedTrip, Timetable
from ...checker.verdict import Verdict
from ...problem.plan import Cost, Plan
from ...problem.problem import Problem
from ..common.console import Items, out, say, show_table
from ..common.wording import amount, counted, duration, moment, money, place_name, span
from .content.costs import cost_parts, is_random, may_leave_out
from .content.hours import has_releases, last_release
from .content.notes import turnout_caveat
from .content.routes import handed_over, has_handovers, job_noun, ride_of
from .content.vehicles import fleet_mix, has_breaks
from .saving import Pair, certainty


def show_result(result: Result, compared: Sequence[Pair] = (), operators: bool = False) -> None:
    if result.plan and result.timetable and result.cost:
        _show_trucks(result.problem, result.timetable)
        _show_trips(result.problem, result.plan, result.timetable)
        _show_wages(result.problem, result.timetable)
        _show_left_out(result)
        _show_cost(result.problem, result.cost, result.timetable)
    say()
    say(_status(result), "bold green" if result.plan else "bold red")
    if result.message:
        say(result.message)
    if operators and result.plan:
        show_operators(result)
    if compared:
        show_comparison(compared)
    if caveat := turnout_caveat(result):
        say(caveat)


def show_verdict(problem: Problem, verdict: Verdict) -> None:
    if verdict.cost and verdict.timetable:
        _show_cost(problem, verdict.cost, verdict.timetable)
    say()
    if verdict.feasible and verdict.unused_times:
        say("The plan's routes are feasible at the checker's times, which are not those that it states.", "bold yellow")
        say(verdict.unused_times.message)
        return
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


def show_comparison(pairs: Sequence[Pair]) -> None:
    mixed, trucks_only = pairs[0]
    assert mixed.cost and mixed.plan
    if not trucks_only.cost or not trucks_only.plan:
        say(f"\nWith trucks only: {_status(trucks_only)}", "bold")
        say(trucks_only.message)
        if len(pairs) > 1:
            say(certainty(pairs))
        return
    rows = [
        _compared(name, result, mixed.problem.settings.courier_parcels > 1)
        for name, result in (("With the crowd", mixed), ("Trucks only", trucks_only))
    ]
    if sum(2 + max(len(header), *(len(str(row[header])) for row in rows)) for header in rows[0]) - 2 <= out.width:
        show_table("Comparison", list(rows[0]), [row.values() for row in rows])
    else:  # with many rules, only a column for each plan fits
        names, *figures = ([header, *(str(row[header]) for row in rows)] for header in rows[0])
        show_table("Comparison", names, figures)
    if mixed.problem.names_types and mixed.timetable and trucks_only.timetable:
        mixes = [fleet_mix(each.problem, each.timetable) or "no truck" for each in pairs[0] if each.timetable]
        for label, mix in zip(("With the crowd", "Trucks only"), mixes, strict=True):
            say(f"{label}: {mix}")
    saving = trucks_only.cost.total - mixed.cost.total
    if trucks_only.interrupted:
        say("The search with trucks only was interrupted, so the saving may be overstated.")
    if saving >= 0.005:
        say(f"The crowd saves {money(saving)}, or about {saving / trucks_only.cost.total:.0%}.", "bold")
    else:
        say("The crowd saves nothing here: the plan with trucks only is at least as cheap.", "bold")
    say(certainty(pairs))


def _compared(name: str, result: Result, rides: bool) -> dict[str, object]:
    problem, plan, cost, times = result.problem, result.plan, result.cost, result.timetable
    assert plan and cost and times
    counts = {"Trucks": plan.fleet, "Trips": plan.trips, "Couriers": len(plan.couriers)}
    if rides:
        counts["Their parcels"] = times.courier_parcels
    if may_leave_out(problem):
        counts["Served"] = len(plan.served)
    parts = {part.title.replace("Couriers", "Wages"): money(part.value) for part in cost_parts(problem, cost, times)}
    return {"<": name, **counts, **parts, "Total": money(cost.total)}


def _status(result: Result) -> str:
    effort = f"{result.seconds:.1f} s"
    if result.decisions:
        effort = f"{counted(len(result.decisions), 'decision')}, {effort}"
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


def _show_trucks(problem: Problem, times: Timetable) -> None:
    """With a fleet or breaks, what holds for a truck's whole day has a table of its own, to fit a terminal."""
    instance, breaks = problem.instance, times.breaks
    rows: list[dict[str, object]] = [
        {
            "Truck": truck,
            "<Type": trips[0].truck_type.name,
            "<Depot": trips[0].depot.label,
            "Time": span(instance, trips[0].departure, trips[-1].back),
            "Break": span(instance, breaks[truck].start, breaks[truck].end) if truck in breaks else "",
            "Trips": len(trips),
            "km": f"{sum(trip.distance for trip in trips):,.1f}",
            "Shift": duration(shift),
        }
        for truck, (trips, shift) in enumerate(zip(times.trucks, times.shifts, strict=True), 1)
        if trips
    ]
    if rows and _has_truck_table(problem):
        applies = {"<Type": problem.names_types, "<Depot": len(problem.depots) > 1, "Break": has_breaks(problem)}
        _show_columns("Trucks", rows, Shift=problem.has_shifts, **applies)


def _has_truck_table(problem: Problem) -> bool:
    return problem.names_types or has_breaks(problem)


def _show_trips(problem: Problem, plan: Plan, times: Timetable) -> None:
    if rows := list(_trip_rows(problem, plan, times)):
        keys = ["+n: parcels handed to couriers there"] * has_handovers(times)
        keys += ["Back: the load collected"] * bool(times.collected)
        applies = {"Released": has_releases(problem), "Kept": plan.now is not None, "Back": bool(times.collected)}
        applies |= {"Shift": problem.has_shifts and not _has_truck_table(problem), "Vol.": bool(problem.volume.any())}
        _show_columns(f"Trips ({'; '.join(keys)})" if keys else "Trips", rows, **applies)


def _trip_rows(problem: Problem, plan: Plan, times: Timetable) -> Iterator[dict[str, object]]:
    for truck, (trips, shift) in enumerate(zip(times.trucks, times.shifts, strict=True), 1):
        for number, trip in enumerate(trips, 1):
            release = last_release(problem, trip)
            yield {
                "Truck": truck if number == 1 else "",
                "Shift": duration(shift) if number == 1 else "",
                "Trip": number,
                "Kept": "yes" if trip.departed else "",
                "Released": "" if release is None else moment(problem.instance, release),
                "Time": span(problem.instance, trip.departure, trip.back),
                "km": f"{trip.distance:,.1f}",
                "Load": amount(trip.load),
                "Vol.": amount(trip.volume),
                "Back": amount(trip.collected) if trip.collected else "",
                "<Stops": Items(_stop_names(problem, trip)),
            }


def _stop_names(problem: Problem, trip: TimedTrip) -> Iterator[str]:
    """A trip's stops, with the driver's break in its place among them."""
    for stop in trip.stops:
        yield place_name(problem, stop.customer) + (f" +{len(handed_over(stop))}" if stop.handovers else "")
        if trip.rest and trip.rest.after == stop.customer:
            yield "[break]"
    if trip.rest and trip.rest.after == trip.depot.place:
        yield "[depot: break]"


def _show_wages(problem: Problem, times: Timetable) -> None:
    instance = problem.instance
    jobs = defaultdict(list)
    for job in times.jobs:
        jobs[job.period].append(" → ".join(place_name(problem, place) for place in ride_of(job)))
    count = f"{job_noun(times).title()}s" if is_random(problem) else "Couriers"
    rows = [
        {
            "Period": hiring.period,
            "Time": span(instance, hiring.start, hiring.end),
            "Pool": amount(hiring.pool, 2),
            count: hiring.couriers,
            "Wage": money(hiring.wage),
            "Stranded": f"{hiring.stranded:,.2f}",
            "<Pickup → customer": Items(jobs[hiring.period]),
        }
        for hiring in times.hirings
    ]
    if rows:
        remark = f" (stranded: {job_noun(times)}s expected to find no courier)" if is_random(problem) else ""
        _show_columns(f"Couriers, and the wage to post{remark}", rows, Stranded=is_random(problem))


def _show_columns(title: str, rows: list[dict[str, object]], **applies: bool) -> None:
    """Print rows as a table, without the columns that `applies` switches off."""
    headers = [header for header in rows[0] if applies.get(header, True)]
    show_table(title, headers, [[row[header] for header in headers] for row in rows])


def _show_left_out(result: Result) -> None:
    problem = result.problem
    if rows := [[place_name(problem, order.customer), money(order.price), order.reason] for order in result.left_out]:
        show_table("Left out", ["<Customer", "Price", "<Reason"], rows)


def _show_cost(problem: Problem, cost: Cost, times: Timetable) -> None:
    say("\nCost, expected" if is_random(problem) else "\nCost", "bold")
    width = len(money(cost.total))
    for part in cost_parts(problem, cost, times):
        say(f"  {part.title:9} {money(part.value):>{width}}   {part.remark}")
    say(f"  {'Total':9} {money(cost.total)}", "bold")
