"""`--start` and `--now`: a stored plan, fitted to the orders as they are by now."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace

from ...checker.interruption import departed_at
from ...checker.under_way import resumed
from ...problem.instance import clock
from ...problem.limits import MAX_MAGNITUDE
from ...problem.problem import Problem
from ...problem.settings import SettingError
from ..cells.times import DAY, parse_clock
from ..plans import StoredPlan
from .cancellations import Cancellations
from .old_plan import OldPlan
from .trouble import News


def with_start(
    problem: Problem, stored: StoredPlan | None, source: str, now: str | float | None = None, news: News | None = None
) -> Problem:
    """The problem, begun from a plan. With `now`, what has left the depot by then is kept, and `news` is applied."""
    news = news or News()
    if news.flags() and (now is None or stored is None):
        raise SettingError(news.flags()[0], "needs --now, the time at which the day is planned again, and --start")
    if stored is None:
        if now is not None:
            raise SettingError("--now", "needs --start, the plan that the day has followed so far")
        return problem
    old = OldPlan(problem, stored, source)
    notices = [*problem.notices, *old.notices()]
    made = None if stored.now is None else problem.instance.moment(stored.now)
    if now is None:
        anew = (
            f"{source} was made for a day under way, at {made}. Without --now, what had left by then is planned anew."
        )
        notices += [anew] if made else []
        problem = replace(problem, start=old.plan().without_past())
    else:
        moment = _moment(problem, now)
        if stored.now is not None and moment < stored.now:
            raise SettingError("--now", f"{now} is before {made}, for which {source} was made")
        notices += _doubts(problem, now, moment)
        problem = _under_way(old, moment, news)
    return replace(problem, gone=old.gone(), promised=old.promised(), booked=old.booked(), notices=tuple(notices))


def _under_way(old: OldPlan, now: float, news: News) -> Problem:
    cancelled, lock = {}, news.lock_minutes
    if old.stored.has_times:
        cancellations = Cancellations(old.problem, old.stored, old.matching, old.source)
        cancellations.refuse_delivered(now)
        cancelled, places = cancellations.undelivered(now), cancellations.places_needed(now, lock)
        old.matching.restore(places)
        old.problem = old.problem.with_cancelled(cancellations.records(places, now))
    else:
        old.matching.restore(list(old.matching.cancelled))
        old.problem = old.problem.with_cancelled(old.matching.renumbered_cancelled())
    plan, trouble = news.applied_to(old.problem, old.plan(), old.booked(), old.source)
    course = old.course(plan)
    old.refuse_changes(course, now, trouble)
    departed = departed_at(old.problem, now, plan, course, replace(trouble, cancelled=cancelled), lock)
    problem = resumed(old.problem, plan.without_past(), departed)
    old.refuse_other_times(problem)
    return problem


def _moment(problem: Problem, now: str | float) -> float:
    """On a night shift, a time of day before the depot opens means the one after midnight."""
    if isinstance(now, str) and (time := parse_clock(now)):
        after_midnight = time.minutes < problem.opens and time.minutes + DAY <= problem.day_ends < problem.opens + DAY
        return problem.instance.elapsed_minutes(time.minutes + DAY * after_midnight)
    try:
        minutes = math.nan if isinstance(now, bool) else float(now)
    except (TypeError, ValueError):
        minutes = math.nan
    if not abs(minutes) <= MAX_MAGNITUDE:
        raise SettingError("--now", f"must be a time of day, as in 10:30, or minutes (got {str(now)[:60]!r})")
    hours_meant = 0 < minutes <= 24 and minutes < problem.opens
    if problem.instance.clock_times and (hours_meant or re.fullmatch(r"0\d{3}", str(now).strip())):
        raise SettingError("--now", f"{now} would be minutes after midnight; write a time of day with a colon")
    return minutes


def _doubts(problem: Problem, now: str | float, moment: float) -> Iterator[str]:
    is_bare = not (isinstance(now, str) and parse_clock(now))
    like_a_time = moment <= 24 or (100 <= moment < 2400 and moment % 1 == 0 and moment % 100 < 60)
    if problem.instance.clock_times and is_bare and moment > 0 and like_a_time:
        yield f"--now {moment:g} is taken as minutes after midnight, so as {clock(moment)}. A time of day has a colon."
    if moment >= problem.closes and not problem.never_closes:
        closes, then = map(problem.instance.moment, (problem.closes, moment))
        yield f"The depot closes at {closes}, so at {then} no truck can leave any more."
