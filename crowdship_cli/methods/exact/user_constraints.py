"""`--constraints`: the Pyomo model with what a user's function adds to it."""

import copy
from pathlib import Path
from typing import Any

import pyomo.environ as pyo
from pyomo.common.errors import InfeasibleConstraintException, PyomoException
from pyomo.opt import ProblemFormat

from ...problem.errors import InputError
from ...problem.method_names import short_name
from ...problem.outcome import Monitor
from ...problem.problem import Problem
from ..outside.calling import running, with_type_as_settings
from ..outside.finding import find
from .model.formulation import build_model
from .model.matrix import Matrix, compile_model
from .model.preprocessing import build_network

_FORMATS = {".lp": ProblemFormat.cpxlp, ".mps": ProblemFormat.mps}  # given as text, they make Pyomo print a warning
_OPTIONS = {".lp": {}, ".mps": {"skip_objective_sense": True}}  # not every reader knows OBJSENSE, and all minimise


def whole_model(problem: Problem) -> pyo.ConcreteModel:
    """The problem's model, with the user's constraints if its settings name any."""
    model = build_model(build_network(problem))
    if problem.settings.constraints:
        _call(problem.settings.constraints, model, problem)
    return model


def write_model(problem: Problem, path: Path) -> None:
    """Write the MILP for any other solver. The ending of the name, .lp or .mps, chooses the format."""
    suffix = path.suffix.lower()
    options = {"symbolic_solver_labels": True, **_OPTIONS[suffix]}
    model = whole_model(problem)
    try:
        model.write(str(path), format=_FORMATS[suffix], io_options=options)
    except (ValueError, PyomoException) as error:
        raise _not_linear(problem, error) from None


def constrained_matrix(problem: Problem, monitor: Monitor) -> Matrix | None:
    """The matrix of the model with the user's constraints, or None if one of them could never hold."""
    name, network = str(problem.settings.constraints), build_network(problem)
    model = build_model(network)
    variables, before = _all(model, pyo.Var), _limits(model)
    rows = {id(row) for row in _all(model, pyo.Constraint)}
    _call(name, model, problem)
    _fix_by_rows(model)
    added = [row for row in _all(model, pyo.Constraint) if id(row) not in rows]
    if not added and _limits(model) == before:
        monitor.notice(f"{short_name(name)} added no constraint to the model.")
    try:
        return compile_model(network, model, added, variables)
    except InfeasibleConstraintException:
        return None
    except (ValueError, TypeError, PyomoException) as error:
        raise _not_linear(problem, error) from None


def _call(name: str, model: pyo.ConcreteModel, problem: Problem) -> None:
    """Call the function, and refuse whatever would make the model anything but a restriction of the problem."""
    find(name, "constraints")
    rows, cost = [(row, row.expr) for row in _all(model, pyo.Constraint)], model.cost.expr
    objective = model.cost
    with running(name, "the constraints") as function:
        answer = function(model, copy.deepcopy(with_type_as_settings(problem)))
    where = f"the constraints {short_name(name)}"
    if answer is not None and not (hasattr(answer, "parent_block") and answer.model() is model):
        raise InputError(
            f"{where}: the function must add them to the model, and not return or yield them; "
            "write `model.my_rule = pyo.Constraint(expr=...)`"
        )
    objectives = _all(model, pyo.Objective)
    if len(objectives) != 1 or objectives[0] is not objective or objective.expr is not cost or objective.sense < 0:
        raise InputError(f"{where}: may not change the objective; solve the model of `build_model` for that")
    active = {id(row) for row in _all(model, pyo.Constraint)}
    if any(id(row) not in active or row.expr is not expression for row, expression in rows):
        raise InputError(f"{where}: may not take away or change the model's own; `build_model` allows that")


def _fix_by_rows(model: pyo.ConcreteModel) -> None:
    """Pyomo would turn a fixed variable into a constant, and a plan could not be read from the solution without it."""
    model.fixed_variables = pyo.ConstraintList()
    for variable in _all(model, pyo.Var):
        if variable.fixed and variable.value is not None:
            variable.unfix()
            model.fixed_variables.add(variable == variable.value)


def _all(model: pyo.ConcreteModel, kind: type) -> list[Any]:
    return list(model.component_data_objects(kind, active=True))


def _limits(model: pyo.ConcreteModel) -> list[tuple[float | None, float | None]]:
    return [variable.bounds for variable in _all(model, pyo.Var)]


def _not_linear(problem: Problem, error: Exception) -> InputError:
    name, cause = short_name(problem.settings.constraints or ""), " ".join(str(error).split())
    return InputError(f"the constraints {name}: must be linear, and in the model's own variables. Pyomo says: {cause}")
