"""The folder best/, with the cheapest plan for each instance and combination of swept values."""

from contextlib import suppress
from pathlib import Path

from ...files.disk.text import read_bytes
from ...files.disk.writing import remove_file, write_atomic
from ..config.definition import file_name, value_text
from ..store.folder import Folder
from ..store.inventory import Inventory
from ..store.records import plan_text


def write_best(inventory: Inventory, folder: Folder) -> None:
    best = {folder.path / "best" / f"{name}.json": run_id for name, run_id in _best_runs(inventory).items()}
    unsolved = [path for path, run_id in best.items() if not run_id]
    others = [path for path in folder.path.glob("best/[!.]*.json") if path not in best and path.is_file()]
    for path in [*unsolved, *_copies_of_records(others, folder)]:
        remove_file(path)
    for path, run_id in best.items():
        if run_id:
            write_atomic(path, plan_text(read_bytes(folder.record_path(run_id))))


def _copies_of_records(paths: list[Path], folder: Folder) -> list[Path]:
    """Those of the files that copy a record's plan, as an earlier study's best do. The others are the user's own."""
    unmatched: dict[bytes, list[Path]] = {}
    for path in paths:
        with suppress(OSError):
            unmatched.setdefault(path.read_bytes(), []).append(path)
    copies = []
    for record in folder.records.glob("*.json"):
        if not unmatched:
            break
        with suppress(OSError, ValueError, AttributeError, RecursionError):  # a damaged record is no plan's source
            plan = plan_text(record.read_bytes())
            copies += unmatched.pop(plan.encode() if isinstance(plan, str) else plan, [])
    return copies


def _best_runs(inventory: Inventory) -> dict[str, str | None]:
    """For each file's name, the cheapest run of any method and seed, if one has a plan. A sample has no such files."""
    costs: dict[tuple[str, ...], list[tuple[float, str]]] = {}
    for cell in () if inventory.config.sample else inventory.cells:
        swept = (f"{name}={value_text(value)}" for name, value in cell.point.items())
        found = costs.setdefault((cell.instance.label, *swept), [])
        for run in cell.runs:
            if (record := inventory.records.get(run.id)) and record.outcome.cost is not None:
                found.append((record.outcome.cost, run.id))
    best: dict[str, str | None] = {}
    taken: set[str] = set()
    for parts, found in costs.items():
        name = file_name("_".join(parts))
        if name.lower() in taken:
            name += f"_{len(taken)}"
        taken.add(name.lower())
        best[name] = min(found)[1] if found else None
    return best
