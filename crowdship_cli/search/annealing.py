"""The inner loop of `ialns`: destroy, repair, accept or undo, and learn the operators' weights and the penalties."""

import math

from .chance import below, uniform
from .compiler import compiled
from .destroy import destroy, pick_operator
from .layout import Day, Penalty, State
from .ledger import is_new_best, keep, keep_as_best, objective, undo
from .operators import loosen
from .repair import repair, vary_style

NEW_BEST, ACCEPTED, REJECTED = range(3)
_PENALTY_ROUND, _WEIGHT_ROUND = 100, 5000


@compiled
def judge(s: State, day: Day, operator: int, complete: bool, threshold: float) -> int:
    """Keep the working plan or undo it, and count the outcome."""
    counts = s.operators[operator]
    counts.chosen += 1
    s.iterations += 1
    if complete and is_new_best(s, day):
        keep_as_best(s, day)
        counts.accepted += 1
        counts.new_best += 1
        return NEW_BEST
    if complete and objective(s, day) <= threshold:
        keep(s)
        counts.accepted += 1
        return ACCEPTED
    undo(s, day)
    return REJECTED


@compiled
def draw_threshold(s: State, day: Day) -> float:
    """A worse plan stays under it with probability exp(-increase / temperature)."""
    return objective(s, day) - s.temperature * math.log(1.0 - uniform(s))


@compiled
def _adapt_penalty(penalty: Penalty, target: float, rate: float) -> None:
    factor = math.exp(rate * (penalty.broken / _PENALTY_ROUND - target))
    penalty.price = min(max(penalty.price * factor, penalty.lowest), penalty.highest)
    penalty.broken = 0


@compiled
def _adapt_weights(s: State, day: Day) -> None:
    """Scale each operator's prior by how often it has lately improved the plan, for the customers that it moved."""
    gains, effort = 1e-9, 1e-9
    for number in range(s.operator_count):
        gains += s.operators[number].gains
        effort += s.operators[number].effort
    s.total_weight = 0.0
    for number in range(s.operator_count):
        operator = s.operators[number]
        merit = (operator.gains + 1) / (operator.effort * gains / effort + 1)
        operator.weight = operator.prior * min(merit, 4.0) ** day.knob[24]
        s.total_weight += operator.weight
        operator.gains *= 0.9
        operator.effort *= 0.9


@compiled
def iterate(s: State, day: Day) -> None:
    before, threshold, operator = objective(s, day), draw_threshold(s, day), pick_operator(s)
    vary_style(s, day)
    destroy(s, day, operator, int(day.knob[25]) + below(s, int(day.knob[0])), operator >= 10)
    loosen(s, day)
    judge(s, day, operator, repair(s, day, threshold), threshold)

    after = objective(s, day)
    s.cost_sum += after
    s.operators[operator].effort += s.out_count
    s.operators[operator].gains += after < before * (1 - 1e-9)
    s.lateness.broken += s.totals.late_nodes > 0
    s.overload.broken += s.totals.overload > 0
    if s.iterations % _PENALTY_ROUND == 0:
        _adapt_penalty(s.lateness, day.knob[26], day.knob[28])
        _adapt_penalty(s.overload, day.knob[27], day.knob[28])
    if s.iterations % _WEIGHT_ROUND == 0:
        _adapt_weights(s, day)
