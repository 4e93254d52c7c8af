"""One iteration of each method: destroy, repair, accept or undo, and learn."""

import math

from .core.jit import compiled, inlined
from .core.layout import Day, Penalty, State
from .core.objective import cost, is_new_best, objective, stops_per_trip
from .core.rng import below, uniform
from .core.undo_log import accept, accept_as_best, return_to_best, undo
from .destroy.priors import PAPER_OPERATORS
from .destroy.roulette import destroy, merge_trips_and_free_courier, pick_operator
from .repair.greedy import plain_style, repair, vary_style
from .set_partitioning.trip_log import log_trips

PENALTY_ROUND = 100
_WEIGHT_ROUND = 5000
_NEW_BEST, _ACCEPTED, _REJECTED = range(3)
_FEWEST_OUT, _MOST_OUT = 2, (7, 24)
"""Within that range, the most customers that an iteration takes out is seven tenths of an average trip."""
_LATE_SHARE, _OVERLOADED_SHARE = 0.45, 0.35
"""The shares of the iterations that should end in breach of each rule. The best plans lie on the edge of both."""
_FIRST_OWN_OPERATOR = len(PAPER_OPERATORS)


@inlined
def _annealing_threshold(s: State) -> float:
    """The highest objective that is accepted. As in the Metropolis rule, an increase passes with exp(-increase / T)."""
    return objective(s) - s.temperature * math.log(1.0 - uniform(s))


@compiled
def _accept_or_undo(s: State, day: Day, operator: int, complete: bool, threshold: float) -> int:
    """Accept the working plan or undo it, and count the outcome."""
    counts = s.operators[operator]
    counts.chosen += 1
    s.iterations += 1
    if complete and is_new_best(s):
        accept_as_best(s, cost(s))
        counts.accepted += 1
        counts.new_best += 1
        return _NEW_BEST
    if complete and objective(s) <= threshold:
        accept(s)
        counts.accepted += 1
        return _ACCEPTED
    undo(s, day)
    return _REJECTED


@compiled
def _ruin(s: State, day: Day, as_paper: bool) -> int:
    """Pick an operator and ruin the plan with it."""
    operator = pick_operator(s)
    if as_paper:
        plain_style(s, day)
    else:
        vary_style(s, day)
    most = min(max(int(0.7 * stops_per_trip(s, day)), _MOST_OUT[0]), _MOST_OUT[1])
    wanted = s.paper.removals if as_paper else _FEWEST_OUT + below(s, most - _FEWEST_OUT + 1)
    destroy(s, day, operator, wanted, not as_paper and operator >= _FIRST_OWN_OPERATOR)
    if not as_paper:
        merge_trips_and_free_courier(s, day)
    return operator


@compiled
def iterate(s: State, day: Day, as_paper: bool) -> None:
    before, threshold = objective(s), _annealing_threshold(s)
    operator = _ruin(s, day, as_paper)
    outcome = _accept_or_undo(s, day, operator, repair(s, day, threshold), threshold)
    if as_paper:
        _follow_paper(s, day, operator, outcome)
    else:
        _learn(s, day, operator, before)


@compiled
def _learn(s: State, day: Day, operator: int, before: float) -> None:
    after = objective(s)
    s.cost_sum += after
    s.operators[operator].effort += s.out_count + 2
    s.operators[operator].gains += after < before * (1 - 1e-9)
    s.lateness.broken += s.totals.lateness > s.lateness.allowed
    s.overload.broken += s.totals.overload > s.overload.allowed
    if s.iterations % PENALTY_ROUND == 0:
        _adapt_penalty(s.lateness, _LATE_SHARE, s.penalty_rate)
        _adapt_penalty(s.overload, _OVERLOADED_SHARE, s.penalty_rate)
    if s.log_every and s.iterations % s.log_every == 0:
        log_trips(s, day)
    if s.iterations % _WEIGHT_ROUND == 0:
        _adapt_weights(s)


@compiled
def _adapt_penalty(penalty: Penalty, target: float, rate: float) -> None:
    factor = math.exp(rate * (penalty.broken / PENALTY_ROUND - target))
    penalty.price = min(max(penalty.price * factor, penalty.lowest), penalty.highest)
    penalty.broken = 0


@compiled
def _adapt_weights(s: State) -> None:
    """Scale each operator's prior by how often it has lately improved the plan, for the customers that it moved."""
    gains, effort = 1e-9, 1e-9
    for number in range(s.operator_count):
        gains += s.operators[number].gains
        effort += s.operators[number].effort
    s.total_weight = 0.0
    for number in range(s.operator_count):
        operator = s.operators[number]
        merit = (operator.gains + 1) / (operator.effort * gains / effort + 1)
        operator.weight = operator.prior * math.sqrt(min(merit, 4.0))
        s.total_weight += operator.weight
        operator.gains *= 0.9
        operator.effort *= 0.9


@compiled
def _follow_paper(s: State, day: Day, operator: int, outcome: int) -> None:
    """Steps 3 to 5 of the paper's IALNS. Its SA neither learns nor returns to the best plan."""
    paper = s.paper
    if paper.adaptive:
        s.operators[operator].weight += paper.scores[outcome]
        s.total_weight += paper.scores[outcome]
    resets = outcome == _NEW_BEST or (outcome == _ACCEPTED and paper.reset_on_accept)
    paper.inner = 0 if resets else paper.inner + 1
    if paper.inner > paper.inner_loops:
        if paper.adaptive and s.best_cost < math.inf:
            return_to_best(s, day)
        paper.inner = 0
        paper.outer += 1
        s.temperature *= paper.cooling
        paper.finished = paper.outer >= paper.outer_loops or s.temperature < paper.end_temperature
