"""The MILP as a file for any other solver."""

from pathlib import Path

from ....problem.problem import Problem
from .building import build_network
from .formulation import build_model

_OPTIONS = {".lp": {}, ".mps": {"skip_objective_sense": True}}  # not every reader knows OBJSENSE, and all minimise


def write_model(problem: Problem, path: Path) -> None:
    """The name ends in .lp or .mps, which chooses the format."""
    suffix = path.suffix.lower()
    options = {"symbolic_solver_labels": True, **_OPTIONS[suffix]}
    build_model(build_network(problem)).write(str(path), format=suffix.lstrip("."), io_options=options)
