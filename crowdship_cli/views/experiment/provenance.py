"""What a referee asks of the runs: which version and solver made them, and on which machine."""

from collections import Counter

from ...experiments.analysis.runs import machine_of, software_of
from ...experiments.store.inventory import Inventory
from ...problem.method_names import MILPS
from ..common.wording import counted
from .sentences import one_line

_SOLVERS = {"highs": ("HiGHS", "highspy"), "gurobi": ("Gurobi", "gurobipy"), "pyvrp": ("PyVRP", "pyvrp")}
_LIBRARIES = {"python": "Python", "numpy": "NumPy", "numba": "Numba"}
_LISTED = 5


def provenance(inventory: Inventory) -> list[str]:
    records = [record for record in inventory.records.values() if not record.failed]
    if not records:
        return []
    software = Counter[str]()
    for record in records:
        versions = software_of(record)
        libraries = [f"{title} {versions[name]}" for name, title in _LIBRARIES.items() if name in versions]
        software[", ".join([f"Crowdship {record.outcome.version}", *libraries])] += 1
    machines = Counter(machine_of(record) or "not recorded" for record in records)
    lines = [*_solvers(inventory), f"Software: {_shares(software)}.", f"Machine: {_shares(machines)}."]
    return list(map(one_line, lines))


def _solvers(inventory: Inventory) -> list[str]:
    """A line for each method entry that calls another program's solver."""
    used: dict[str, Counter[str]] = {}
    for cell in inventory.cells:
        settings = cell.settings
        if settings.method not in (*MILPS, "pyvrp"):
            continue
        title, package = _SOLVERS[settings.solver if settings.method in MILPS else "pyvrp"]
        how = ""
        if settings.method in MILPS:
            warm = settings.warm_start and settings.method == "milp"
            start = "a plan of ialns, whose time counts" if warm else "no plan"
            how = f" on {counted(settings.threads, 'thread')}, starting from {start}"
        for run in cell.runs:
            if (record := inventory.records.get(run.id)) and not record.failed:
                solver = f"{title} {software_of(record).get(package, '')}".strip()
                used.setdefault(cell.label, Counter())[solver + how] += 1
    return [f"{label} is solved by {_shares(solvers)}." for label, solvers in used.items()]


def _shares(counts: Counter[str]) -> str:
    if len(counts) == 1:
        return next(iter(counts))
    commonest = sorted(counts, key=lambda text: (-counts[text], text))
    parts = [f"{text} ({counted(counts[text], 'run')})" for text in commonest[:_LISTED]]
    return "; ".join([*parts, *([f"and {len(counts) - _LISTED:,} more"] if len(counts) > _LISTED else [])])
