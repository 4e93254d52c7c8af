"""HiGHS and Gurobi behind one signature. Each tells of every better solution and bound as it finds them."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from ....problem.errors import InputError
from ....problem.instance import Floats
from .matrix import Matrix

GAP = 1e-10
"""The relative gap at which a solver stops. The usual 1e-4 is no proof to the cent."""


@dataclass(frozen=True, kw_only=True)
class Run:
    matrix: Matrix
    start: Floats | None
    """A starting solution. The solver works out its continuous values, and those that are NaN."""
    cutoff: float = math.inf
    """HiGHS looks for no solution that costs more, and says "infeasible" if there is no other."""
    seconds: float
    threads: int
    seed: int
    on_solution: Callable[[Floats], None]
    on_bound: Callable[[float], None]


@dataclass(frozen=True)
class SolverResult:
    kind: Literal["optimal", "infeasible", "time", "failed"]
    values: Floats | None = None
    detail: str = ""


def run_highs(run: Run) -> SolverResult:
    import highspy

    matrix, rows = run.matrix, run.matrix.rows
    limits = {"time_limit": run.seconds, "mip_rel_gap": GAP, "objective_bound": run.cutoff}
    highs = new_highs(threads=run.threads, random_seed=run.seed, **limits)
    highs.addCols(len(matrix.cost), matrix.cost, matrix.lower, matrix.upper, 0, [], [], [])
    highs.addRows(rows.shape[0], matrix.row_lower, matrix.row_upper, rows.nnz, rows.indptr, rows.indices, rows.data)
    whole = np.flatnonzero(matrix.whole).astype(np.int32)
    highs.changeColsIntegrality(len(whole), whole, np.ones(len(whole), dtype=np.uint8))
    if run.start is not None:
        given = whole[~np.isnan(run.start[whole])]
        highs.setSolution(len(given), given, run.start[given])
    highs.cbMipImprovingSolution.subscribe(lambda event: run.on_solution(np.array(event.data_out.mip_solution)))
    highs.cbMipInterrupt.subscribe(lambda event: run.on_bound(event.data_out.mip_dual_bound))
    highs.run()

    status, statuses, info = highs.getModelStatus(), highspy.HighsModelStatus, highs.getInfo()
    if status in (statuses.kInfeasible, statuses.kUnboundedOrInfeasible):
        return SolverResult("infeasible")
    if status not in (statuses.kOptimal, statuses.kTimeLimit):
        return SolverResult("failed", detail=highs.modelStatusToString(status))
    if info.mip_node_count >= 0:
        run.on_bound(info.mip_dual_bound)
    solved = info.primal_solution_status == highspy.kSolutionStatusFeasible
    values = np.array(highs.getSolution().col_value) if solved else None
    return SolverResult("optimal" if status == statuses.kOptimal else "time", values)


def new_highs(**options: object) -> Any:
    """A silent HiGHS. By itself it would pass over an option that it does not know."""
    import highspy

    highs: Any = highspy.Highs()
    for name, value in {"output_flag": False, **options}.items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS refuses the option {name} = {value}")
    return highs


def run_gurobi(run: Run) -> SolverResult:
    """Solve with Gurobi, and hold its licence only for as long as it runs."""
    import gurobipy

    try:
        with gurobipy.Env(params={"OutputFlag": 0}) as environment, gurobipy.Model(env=environment) as model:
            return _optimise_with_gurobi(model, run)
    except gurobipy.GurobiError as error:
        if error.errno == gurobipy.GRB.Error.OUT_OF_MEMORY:
            return SolverResult("failed", detail="out of memory")
        if error.errno == gurobipy.GRB.Error.SIZE_LIMIT_EXCEEDED:
            rows, columns = run.matrix.rows.shape
            raise InputError(
                f"the model has {columns:,} variables and {rows:,} constraints, and Gurobi's free licence takes 2,000 "
                "of each; point GRB_LICENSE_FILE at a full licence, or use --solver highs"
            ) from None
        raise InputError(
            f"Gurobi cannot run ({error}); check its licence and GRB_LICENSE_FILE, or use --solver highs"
        ) from None


def _optimise_with_gurobi(model: Any, run: Run) -> SolverResult:
    from gurobipy import GRB

    matrix = run.matrix
    for name, value in {"Threads": run.threads, "Seed": run.seed, "TimeLimit": run.seconds, "MIPGap": GAP}.items():
        model.setParam(name, value)
    kinds = np.where(matrix.whole, GRB.INTEGER, GRB.CONTINUOUS)
    variables = model.addMVar(len(matrix.cost), lb=matrix.lower, ub=matrix.upper, obj=matrix.cost, vtype=kinds)
    equal = matrix.row_lower == matrix.row_upper
    for sense, limits in (("<", matrix.row_upper), (">", matrix.row_lower), ("=", matrix.row_lower)):
        chosen = np.flatnonzero(equal if sense == "=" else ~equal & np.isfinite(limits))
        model.addMConstr(matrix.rows[chosen], variables, sense, limits[chosen])
    if run.start is not None:
        variables.Start = np.where(matrix.whole & ~np.isnan(run.start), run.start, GRB.UNDEFINED)

    def listen(model: Any, where: int) -> None:
        if where == GRB.Callback.MIPSOL:
            run.on_solution(model.cbGetSolution(variables))
        elif where == GRB.Callback.MIP and (bound := model.cbGet(GRB.Callback.MIP_OBJBND)) < GRB.INFINITY:
            run.on_bound(bound)

    model.optimize(listen)
    if model.Status in (GRB.INFEASIBLE, GRB.INF_OR_UNBD):
        return SolverResult("infeasible")
    if model.Status not in (GRB.OPTIMAL, GRB.TIME_LIMIT):
        return SolverResult("failed", detail=f"status {model.Status}")
    run.on_bound(getattr(model, "ObjBound", -math.inf))
    return SolverResult("optimal" if model.Status == GRB.OPTIMAL else "time", variables.X if model.SolCount else None)


SOLVERS = {"highs": run_highs, "gurobi": run_gurobi}
