"""The MILP as a file for any other solver."""

from pathlib import Path

from pyomo.opt import ProblemFormat

from ....problem.problem import Problem
from .building import build_network
from .formulation import build_model

_FORMATS = {".lp": ProblemFormat.cpxlp, ".mps": ProblemFormat.mps}  # given as text, they make Pyomo print a warning
_OPTIONS = {".lp": {}, ".mps": {"skip_objective_sense": True}}  # not every reader knows OBJSENSE, and all minimise


def write_model(problem: Problem, path: Path) -> None:
    """The name ends in .lp or .mps, which chooses the format."""
    suffix = path.suffix.lower()
    options = {"symbolic_solver_labels": True, **_OPTIONS[suffix]}
    build_model(build_network(problem)).write(str(path), format=_FORMATS[suffix], io_options=options)
