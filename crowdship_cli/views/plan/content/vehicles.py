"""What the trucks of a plan are called, and which of a real fleet's rules its views must show."""

from ....checker.timetable import Break, Timetable
from ....problem.problem import Problem
from ...common.wording import duration, plain, wall_span


def truck_name(problem: Problem, times: Timetable, truck: int) -> str:
    """A truck that goes out, as a sentence names it: "truck 2", or "truck 2 (van)" in a fleet."""
    kind = times.trucks[truck - 1][0].truck_type
    return f"truck {truck}" + (f" ({plain(kind.name)})" if problem.names_types else "")


def truck_title(problem: Problem, times: Timetable, truck: int) -> str:
    """The heading of a driver's pages. A type with a count of 1 is one vehicle or driver, so its name comes first."""
    kind = times.trucks[truck - 1][0].truck_type
    return f"{plain(kind.name)} (truck {truck})" if kind.count == 1 else "T" + truck_name(problem, times, truck)[1:]


def axis_names(problem: Problem, times: Timetable, longest: int = 14) -> dict[int, str]:
    """A short name for each truck's row in a chart; empty without a fleet, since numbers then say it all."""
    kinds = {truck: plain(trips[0].truck_type.name) for truck, trips in enumerate(times.trucks, 1) if trips}
    short = {truck: name if len(name) <= longest else name[: longest - 1] + "…" for truck, name in kinds.items()}
    return {truck: f"{truck} · {name}" for truck, name in short.items()} if problem.names_types else {}


def fleet_mix(problem: Problem, times: Timetable) -> str:
    """The trucks that are used, as in "3 × van, 1 × fridge"; empty without a fleet."""
    return ", ".join(f"{count:,} × {plain(name)}" for name, count in times.trucks_by_type(problem).items() if count)


def break_in_words(problem: Problem, rest: Break) -> str:
    return f"Break of {duration(rest.end - rest.start)}, {wall_span(problem.instance, rest.start, rest.end)}"


def has_breaks(problem: Problem) -> bool:
    return any(kind.break_rule for kind in problem.truck_types)
