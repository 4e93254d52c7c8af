"""All that is special about each method, in one record. A method's code is imported only when it is called."""

import math
import pkgutil
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from importlib.util import find_spec
from typing import Any, ClassVar

from ..problem.errors import InputError
from ..problem.horizon import MINUTES_IN_A_DAY
from ..problem.method_names import short_name
from ..problem.outcome import Monitor, Outcome
from ..problem.problem import Problem
from ..problem.settings import PAPER, PROBLEM_GROUPS, Settings, group_of
from .features import FEATURES, used_features
from .outside.finding import find
from .search.kernel.destroy.priors import PAPER_OPERATORS, PRIORS
from .search.operators import chosen_operators

_UNLIMITED_PROOF_SECONDS = 3600.0
_OVERHEAD_SECONDS = 0.05


@dataclass(frozen=True, kw_only=True)
class Method:
    function: str
    """`module:function`, which takes a problem and a monitor, and returns an outcome."""
    warm_up_function: str
    """`module:function`, which takes the settings and a monitor, and does what must not count on the method's clock."""
    reads: Collection[str]
    """The settings that it reads, besides those that make the problem."""
    needs: tuple[str, str] | None = None
    """A package that is an optional extra, and what people call it."""
    operators: Collection[str] = tuple(PRIORS)
    """Its destroy operators, where the settings name none."""
    iterations: Callable[[int], int] | None = None
    """Its budget for so many customers, where the settings give none."""
    seconds: float
    """About how long it takes on 100 customers without a budget; if it `proves`, before the proof begins."""
    seconds_an_iteration: float = 1e-5
    proves: bool = False
    """Whether it goes on until it has a proof, or its time is up."""
    supports: Collection[str] = ()
    """The `FEATURES` that it can plan for. A problem with any other is refused."""
    charged_for_pauses: bool = False
    """Whether its time limit runs on while the process is suspended, as that of another program does."""
    remedy: ClassVar[str] = ""

    def admit(self, settings: Settings) -> None:
        """Raise `InputError` if it cannot run with these settings."""
        chosen_operators(settings, self.operators)
        self._refuse_constraints(settings)
        if self.needs and find_spec(self.needs[0]) is None:
            package, title = self.needs
            raise InputError(
                f"the method {settings.method} needs {title}, which is an optional extra: pip install {package}"
            )

    def _refuse_constraints(self, settings: Settings) -> None:
        if settings.constraints and "constraints" not in self.reads:
            raise InputError(f"the method {short_name(settings.method)} takes no --constraints; milp and milp-paper do")

    def admit_problem(self, problem: Problem) -> None:
        """Raise `InputError` if the problem has a feature that it does not support."""
        for name in used_features(problem):
            if not self.can(name, problem.settings):
                able = [
                    own
                    for own, method in METHODS.items()
                    if name in method.supports and not isinstance(method, _Dynamic)
                ] or ["no method"]
                others = f"{', '.join(able[:-1])} and {able[-1]} do" if able[1:] else f"{able[0]} does"
                refusal = f"the method {short_name(problem.settings.method)} takes no {FEATURES[name].title}"
                raise InputError(f"{refusal}; {others}{self.remedy.format(name)}")

    def can(self, feature: str, settings: Settings) -> bool:
        return feature in self.supports

    def ignores(self, setting: str) -> bool:
        return group_of(setting) not in PROBLEM_GROUPS and setting not in ("method", *self.reads)

    def warm_up(self, settings: Settings, monitor: Monitor) -> None:
        pkgutil.resolve_name(self.function)
        pkgutil.resolve_name(self.warm_up_function)(settings, monitor)

    def solve(self, problem: Problem, monitor: Monitor) -> Outcome:
        """Call the function, with this method's defaults filled in. Its plan is not checked yet."""
        settings = problem.settings
        defaults: dict[str, Any] = {"operators": chosen_operators(settings, self.operators)}
        if self.iterations and not (settings.iterations or settings.time_limit):
            defaults["iterations"] = (
                _iterations_under_way(problem) if problem.departed else self.iterations(problem.customers)
            )
        return pkgutil.resolve_name(self.function)(replace(problem, settings=settings.overlay(defaults)), monitor)

    def decisions(self, settings: Settings) -> int:
        """How many times it may spend its budget in one run, on a day of up to 24 hours."""
        return 1

    def usual_seconds(self, settings: Settings, customers: int) -> float:
        """A rough figure for one decision, to weigh a progress bar, balance shards and size a cluster's time limit."""
        if self.proves:
            return (settings.time_limit or _UNLIMITED_PROOF_SECONDS) + self.seconds
        if settings.time_limit and not settings.iterations:
            return settings.time_limit + _OVERHEAD_SECONDS
        seconds = settings.iterations * self.seconds_an_iteration if settings.iterations else self.seconds
        return min(seconds * max(customers / 100, 0.3), settings.time_limit or math.inf) + _OVERHEAD_SECONDS


def _iterations_under_way(problem: Problem) -> int:
    """A dispatcher is waiting, and the old plan is a good start. Shifts and breaks make an iteration much slower."""
    assert problem.departed
    slow = any(kind.has_shift or kind.break_rule for kind in problem.truck_types)
    return max(problem.customers - len(problem.departed.customers), 100) * (200 if slow else 700)


class _PyVRP(Method):
    """It plans without couriers, so their rules never stop it. It can limit each type, but not their sum."""

    def admit_problem(self, problem: Problem) -> None:
        super().admit_problem(replace(problem, settings=problem.settings.overlay({"crowd": False})))
        counts = [problem.customers if kind.count is None else kind.count for kind in problem.truck_types]
        limit = problem.settings.max_trucks
        if limit and limit < min(sum(min(count, limit) for count in counts), problem.customers):
            raise InputError(
                "the method pyvrp takes no --max-trucks over several types of truck; ialns does. "
                "Give each type a count in the --fleet"
            )


class _Dynamic(Method):
    """It plays the day as it happens, and has its budget anew for each decision."""

    def admit_problem(self, problem: Problem) -> None:
        super().admit_problem(problem)
        if "history" in self.reads:
            pkgutil.resolve_name(f"{__package__}.dynamic.lookahead:history_of")(problem)

    def decisions(self, settings: Settings) -> int:
        return math.ceil(MINUTES_IN_A_DAY / settings.replan_every)


class _Outside(Method):
    """Someone else's. Nothing is known of it, so it may read any setting, and is given no defaults."""

    remedy = ". If the function can plan for that, list {!r} in its attribute `supports`"

    def can(self, feature: str, settings: Settings) -> bool:
        declared = pkgutil.resolve_name(f"{__package__}.outside.calling:declared_features")
        return feature in self.supports or feature in declared(settings)

    def admit(self, settings: Settings) -> None:
        find(settings.method)
        self._refuse_constraints(settings)

    def ignores(self, setting: str) -> bool:
        return False

    def solve(self, problem: Problem, monitor: Monitor) -> Outcome:
        is_policy = pkgutil.resolve_name(f"{__package__}.outside.calling:is_policy")(problem.settings)
        return pkgutil.resolve_name(f"{__package__}.dynamic.play:own_policy" if is_policy else self.function)(
            problem, monitor
        )

    def decisions(self, settings: Settings) -> int:
        """Only its code tells whether it is a policy, and a report must not run that. So the settings have to."""
        plays = settings.dynamism or "replan_every" in settings.model_dump(exclude_defaults=True)
        return METHODS["rolling"].decisions(settings) if plays else 1


_OUTSIDE = _Outside(
    function=f"{__package__}.outside.calling:solve",
    warm_up_function=f"{__package__}.outside.calling:warm_up",
    reads=(),
    supports=("start",),
    seconds=60.0,
    seconds_an_iteration=1e-3,
    charged_for_pauses=True,
)
_SEARCH = ("iterations", "time_limit", "seed", "operators")
_LEARNING = ("start_weight", "best_score", "accepted_score", "rejected_score")
_COOLING = tuple(name for name in Settings.model_fields if group_of(name) == PAPER and name not in _LEARNING)
_PAPERS_SA = Method(
    function=f"{__package__}.search.paper:solve",
    warm_up_function=f"{__package__}.search.bridge.compilation:warm_up",
    reads=(*_SEARCH, *_COOLING),
    operators=PAPER_OPERATORS,
    supports=("depots", "types", "skills", "volume", "returns", "breaks", "margin", "hours"),
    seconds=1.0,
)

_ROLLING = _Dynamic(
    function=f"{__package__}.dynamic.rolling:solve",
    warm_up_function=f"{__package__}.search.bridge.compilation:warm_up",
    reads=(*_SEARCH, "threads"),
    supports=FEATURES,
    seconds=0.5,
)

METHODS = {
    "ialns": Method(
        function=f"{__package__}.search.ialns:solve",
        warm_up_function=f"{__package__}.search.bridge.compilation:warm_up",
        reads=(*_SEARCH, "threads"),
        iterations=lambda customers: max(100_000 + 2_500 * customers, 3_500 * customers),
        supports=FEATURES,
        seconds=2.5,
    ),
    "ialns-paper": replace(_PAPERS_SA, reads=(*_PAPERS_SA.reads, *_LEARNING)),
    "sa": _PAPERS_SA,
    "milp": Method(
        function=f"{__package__}.milp:solve",
        warm_up_function=f"{__package__}.milp:warm_up",
        reads=(*_SEARCH, "threads", "solver", "warm_start", "constraints"),
        seconds=2.5,
        supports=("start", "hours"),
        proves=True,
        charged_for_pauses=True,
    ),
    "milp-paper": Method(
        function=f"{__package__}.milp:solve",
        warm_up_function=f"{__package__}.milp:warm_up_paper",
        reads=("time_limit", "seed", "threads", "solver", "constraints"),
        seconds=2.5,
        supports=("hours",),
        proves=True,
        charged_for_pauses=True,
    ),
    "pyvrp": _PyVRP(
        function=f"{__package__}.pyvrp_baseline:solve",
        warm_up_function=f"{__package__}.pyvrp_baseline:warm_up",
        reads=("iterations", "time_limit", "seed"),
        needs=("pyvrp", "PyVRP"),
        iterations=lambda customers: 10_000,
        supports=("depots", "types", "skills", "volume", "returns", "margin", "hours"),
        seconds=25.0,
        seconds_an_iteration=2e-3,
        charged_for_pauses=True,
    ),
    "rolling": _ROLLING,
    "lookahead": replace(
        _ROLLING, function=f"{__package__}.dynamic.lookahead:solve", reads=(*_ROLLING.reads, "history"), seconds=2.0
    ),
}


def method_of(settings: Settings) -> Method:
    return METHODS.get(settings.method, _OUTSIDE)


def admit_to_model(problem: Problem) -> None:
    """Raise `InputError` if the problem has a rule that the MILP would leave out, whatever method solves it."""
    if lacking := [name for name in used_features(problem) if name not in METHODS["milp"].supports]:
        raise InputError(f"the MILP takes no {FEATURES[lacking[0]].title}")
