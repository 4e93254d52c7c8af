"""Whole days with seeded random trouble, under every rule."""

import math
from collections import Counter
from functools import cache

import pytest
from brute_force import best_rest_of_day
from troubled_days import stored, troubled_day

from crowdship_cli.checker.trouble import late_orders
from crowdship_cli.checker.trucks import lacks_break
from crowdship_cli.files.matching import fitted
from crowdship_cli.methods import solve as solver

DAYS, TINY_DAYS = range(32), range(16)


@cache
def steps_of(seed):
    return list(troubled_day(seed, 12))


def done_before(result, now, news):
    """What the timetable has happen before `now`, by label. The news shows that some of it did not."""
    problem, times, facts = result.problem, result.timetable, set()
    labels = [label.removesuffix(" (cancelled)") for label in problem.labels]
    for truck, trips in enumerate(times.all_trips, 1):
        for trip in trips:
            facts |= {("left", truck, round(trip.departure, 5))} if trip.departure < now else set()
            facts |= {("back", truck, round(trip.back, 5))} if trip.back < now else set()
            facts |= {("rest", truck, round(trip.rest.start, 5))} if trip.rest and trip.rest.start < now else set()
            for stop in trip.stops:
                if stop.departure < now:
                    facts.add(("went on", truck, labels[stop.customer], round(stop.departure, 5)))
                if (stop.start if str(truck) in news.broken else stop.arrival) < now:
                    facts.add(("reached", truck, labels[stop.customer], round(stop.arrival, 5)))
    for job in times.jobs:
        doors = tuple(labels[door.customer] for door in job.doors)
        if job.handover < now and not set(doors) & set(news.no_show):
            facts.add(("handed over", doors, labels[job.pickup], job.period, round(job.handover, 5)))
    return facts


def assert_sound(step):
    before, after, news, cancelled = step
    problem, now, labels = after.problem, after.plan.now, after.problem.labels
    was, stays = (done_before(result, now, news) for result in (before, after))
    gone = {label.removesuffix(" (cancelled)") for label in before.problem.labels} - set(labels)
    differences = {fact for fact in was ^ stays if not (fact[0] == "reached" and fact[2] in gone)}
    assert differences <= rests_at_depots(before) | rests_at_depots(after)

    dealt_with = [labels[each] for each in (*after.plan.served, *after.plan.unserved) if each <= problem.orders]
    assert sorted(dealt_with) == sorted(problem.instance.labels[1 : problem.orders + 1])
    assert not set(cancelled) & set(dealt_with)

    alone, plan = solver.prepare(problem.instance, problem.settings), stored(after)
    assert fitted(plan, alone, "the plan").verdict(alone, plan.cost).violations == ()

    delays = [sum(halt.delay for halt in truck.setbacks.halts) for truck in after.plan.trucks]
    assert all(minutes <= max(delays) + 1e-6 for _, minutes in after.late)
    for truck in news.broken:
        trips = after.timetable.trucks[int(truck) - 1]
        assert all(stop.start < now for trip in trips for stop in trip.stops)


def rests_at_depots(result):
    """A driver who has no further trip needs no break at the depot, and one who gets another may have had it."""
    breaks = result.timetable.breaks.items()
    return {("rest", truck, round(rest.start, 5)) for truck, rest in breaks if result.problem.is_depot(rest.after)}


@pytest.mark.parametrize("seed", DAYS)
@pytest.mark.slow
def test_what_was_done_never_changes_no_parcel_is_lost_and_each_plan_passes_by_itself(seed):
    for step in steps_of(seed):
        if step.after.plan:
            assert_sound(step)


def test_the_days_draw_every_kind_of_trouble():
    plans = [step.after for seed in DAYS for step in steps_of(seed) if step.after.plan]
    kinds = Counter()
    for result in plans:
        setbacks = [truck.setbacks for truck in result.plan.trucks]
        kinds["late order"] += bool(result.late)
        kinds["stranded"] += any(each.breakdown and each.breakdown.towards is not None for each in setbacks)
        kinds["no-show"] += bool(result.plan.no_shows)
        kinds["on the way to a cancelled order"] += bool(result.plan.cancelled)
        kinds["locked"] += result.plan.has_locked_trips
        kinds["twice on one truck"] += any(len({halt.replanned for halt in each.halts}) > 1 for each in setbacks)
    assert min(kinds.values()) >= 5, kinds
    assert len(plans) >= 0.8 * sum(len(steps_of(seed)) for seed in DAYS)


def liberties(problem, times):
    """The rules that a timetable passes, as only a delay allows, each with the minutes where those count."""
    taken, margin = dict(late_orders(problem, times)), problem.settings.margin
    for truck, (trips, shift) in enumerate(zip(times.all_trips, times.shifts, strict=True)):
        kind = trips and trips[0].truck_type
        if trips and (trips[-1].back > kind.end - margin + 1e-6 or shift > (kind.max_shift or math.inf) + 1e-6):
            taken["overtime", truck] = 1
        if lacks_break(trips):
            taken["no break", truck] = 1
    return taken


def assert_optimal(result):
    """No plan is cheaper without taking further liberties, and none keeps a window more."""
    problem = result.problem
    if not result.plan:
        assert best_rest_of_day(problem) == math.inf
        return
    own = liberties(problem, result.timetable)

    def within(allowed, may_leave_out=None):
        def accepts(verdict, is_complete):
            taken = liberties(problem, verdict.timetable).items()
            serves = not is_complete or may_leave_out is None or set(verdict.timetable.unserved) <= may_leave_out
            return serves and all(minutes <= allowed.get(rule, 0) + 1e-6 for rule, minutes in taken)

        return accepts

    assert result.cost.total == pytest.approx(best_rest_of_day(problem, within(own)), rel=1e-6)
    for order, _ in result.late:
        assert best_rest_of_day(problem, within(own | {order: 0}, set(result.plan.unserved))) == math.inf


@pytest.mark.parametrize("seed", TINY_DAYS)
@pytest.mark.slow
def test_on_a_tiny_day_the_rest_is_the_optimum(seed):
    for step in troubled_day(seed, 3, iterations=3000, steps=3):
        assert_optimal(step.after)
