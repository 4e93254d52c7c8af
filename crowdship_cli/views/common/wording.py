"""How places, times and amounts are put into words, the same in the terminal, the sheets and the figures."""

from ...host.text import plain as plain
from ...problem.instance import Instance, clock
from ...problem.problem import Problem


def place_name(problem: Problem, place: int) -> str:
    """A customer's number, with the file's own label beside it where that differs. An only depot needs no label."""
    label = problem.labels[place]
    if problem.is_depot(place):
        return "depot" if len(problem.depots) == 1 else f"depot {label}"
    return str(place) if label == str(place) else f"{place} ({label})"


def moment(instance: Instance, minutes: float) -> str:
    """A time of day if the file had them, and else minutes."""
    return instance.moment(minutes) if instance.clock_times else amount(minutes, 1).replace(",", "")


def span(instance: Instance, start: float, end: float) -> str:
    return f"{moment(instance, start)}–{moment(instance, end)}"


def wall_clock(instance: Instance, minutes: float) -> str:
    """A time as a clock shows it, so that 25:30 is '01:30 (next day)'; minutes if the file had no times of day."""
    if not instance.clock_times:
        return moment(instance, minutes)
    return clock_with_day(instance.wall_minutes(minutes))


def clock_with_day(wall_minutes: float) -> str:
    days, rest = divmod(round(wall_minutes), 24 * 60)
    return clock(rest) + {0: "", 1: " (next day)", -1: " (day before)"}.get(days, f" ({days:+} days)")


def wall_span(instance: Instance, start: float, end: float) -> str:
    """A stretch of time by the clock. A day that both ends share is named once, and equal ends are one time."""
    first, last = wall_clock(instance, start), wall_clock(instance, end)
    time, _, day = first.partition(" ")
    return first if first == last else f"{time if last.endswith(day) else first}–{last}"


def duration(minutes: float) -> str:
    hours, rest = divmod(round(minutes), 60)
    return f"{hours:,} h {rest:02}" if hours else f"{rest} min"


def amount(value: float, decimals: int = 3) -> str:
    """A number without needless zeros."""
    return f"{round(value, decimals) + 0.0:,.15g}"


def money(value: float) -> str:
    return f"{value:,.2f}"


def sentence(phrase: str) -> str:
    return f"{phrase[:1].upper()}{phrase[1:]}."


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
