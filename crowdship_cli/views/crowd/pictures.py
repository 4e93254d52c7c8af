"""The picture of a fit or a simulation, on its way to the disk. Matplotlib is loaded only here, and only if asked."""

from pathlib import Path

from ...crowd.fitting import Fit
from ...crowd.simulating import Simulation


def write_picture(result: Fit | Simulation, path: str | Path) -> None:
    from ..common.drawing import save_figure
    from .fit_figure import fit_figure
    from .simulation_figure import simulation_figure

    save_figure(lambda: fit_figure(result) if isinstance(result, Fit) else simulation_figure(result), path)
