"""The paper's MILP as a Pyomo model, for those who change it or solve it themselves."""

import warnings
from contextlib import ExitStack
from dataclasses import replace
from typing import Any

from ..checker.verdict import check_plan
from ..methods.exact.model.matrix import CHOICES, key_of, plan_of
from ..methods.exact.user_constraints import whole_model
from ..methods.registry import admit_to_model
from ..problem.errors import InputError
from ..problem.plan import Plan
from ..problem.problem import Problem
from ..problem.reach import unservable
from .arguments import Keywords, Source, wrong_type
from .plans import lend_functions, problem_of

_WHOLE = 1e-4
"""A solver's binary variable may be this far from 0 or 1."""


def build_model(instance: "Source | Problem", **settings: Any) -> Any:
    """The Pyomo model that the method `milp-paper` solves, with any `constraints`. Its `problem` is the `Problem`."""
    with ExitStack() as stack:
        problem = problem_of(instance, Keywords.of(lend_functions(settings, stack)))
        admit_to_model(problem)
        if reasons := unservable(problem):
            raise InputError("\n".join(reasons))
        return whole_model(problem)


def plan_from_model(model: Any) -> Plan:
    """The plan in a model of `build_model` that has been solved. It warns if the plan fails its check."""
    if not isinstance(problem := getattr(model, "problem", None), Problem):
        raise wrong_type("model", model, "a model that `build_model` made")
    variables = [variable for name in CHOICES for variable in model.component(name).values()]
    if all(variable.value is None or variable.fixed for variable in variables) and not all(v.fixed for v in variables):
        raise InputError("the model holds no solution; solve it first, and let the solver load its values")
    for variable in variables:
        if _WHOLE < (variable.value or 0) < 1 - _WHOLE:
            raise InputError(f"the solution is no plan, since {variable.name} is {variable.value:g}, and not 0 or 1")
    chosen = [key_of(variable) for variable in variables if (variable.value or 0) > 0.5]
    try:
        plan = replace(plan_of(chosen), unserved=tuple(index[0] for name, index in chosen if name == "left_out"))
    except KeyError as error:
        raise InputError(f"the solution is no plan: its legs or its courier break off at customer {error}") from None
    plan = problem.departed.dated(plan) if problem.departed else plan
    if faults := check_plan(problem, plan).violations:
        warnings.warn(f"The model's plan fails its check: {faults[0].message}", stacklevel=2)
    return plan
