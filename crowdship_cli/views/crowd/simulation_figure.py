"""One page that shows a simulation: the days' costs, the cost of a wrong estimate, and where parcels are stranded."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ...crowd.simulation import MISJUDGEMENTS, Simulation
from ..common.drawing import grid
from ..common.wording import counted, money, plain
from ..plan.charts import label_time_axis
from .style import ACCENT, GREY, WARNING, legend, page, show_money, show_percent
from .text import change, crowd_in_words, sensitivity_name


def simulation_figure(simulation: Simulation) -> Figure:
    name = plain(simulation.world.instance.name[:40])
    title = f"{name}: planned {money(simulation.planned_cost)}, expected {money(simulation.expected_cost)}"
    if not simulation.periods:
        figure = page(f"{title}, with no courier to wait for", height=4)
        _draw_costs(figure.subplots(), simulation)
        return figure
    figure = page(f"{title} with {crowd_in_words(simulation)}", height=7)
    panels = figure.subplot_mosaic([["costs", "misjudged"], ["periods"] * 2], width_ratios=(3, 2), height_ratios=(3, 2))
    _draw_costs(panels["costs"], simulation)
    _draw_misjudged(panels["misjudged"], simulation)
    _draw_periods(panels["periods"], simulation)
    return figure


def _draw_costs(axes: Axes, simulation: Simulation) -> None:
    costs = simulation.costs
    counts, edges = np.histogram(costs, _bin_edges(simulation))
    axes.axvspan(simulation.p05, simulation.p95, color=ACCENT, alpha=0.1, lw=0, label="9 days in 10")
    axes.stairs(counts / len(costs), edges, fill=True, color="#999999")
    axes.axvline(simulation.expected_cost, color=ACCENT, lw=2, label="expected")
    axes.axvline(simulation.planned_cost, color="black", ls="--", label="planned")
    axes.set(title=counted(simulation.days, "simulated day"), xlabel="Cost of a day", ylabel="Share of days")
    show_percent(axes)
    show_money(axes)
    legend(axes)
    grid(axes)


def _bin_edges(simulation: Simulation) -> np.ndarray:
    """The histogram's bins. Costs rise in steps of one stranded parcel, so a bin is a whole number of steps wide."""
    low, high = simulation.costs.min(), simulation.costs.max()
    backup = simulation.world.settings.backup_cost or 0.0
    extras = [abs(backup - period.wage) for period in simulation.periods]
    weights = [period.expected_stranded + 1e-9 for period in simulation.periods]
    step = max(float(np.average(extras, weights=weights)) if extras else 0.0, (high - low) / 1000, 1e-4 * high, 0.01)
    width = step * max(np.ceil((high - low) / step / 50), 1)
    return low - step / 2 + width * np.arange((high - low + step / 2) // width + 2)


def _draw_misjudged(axes: Axes, simulation: Simulation) -> None:
    costs = {(case.delta_factor, case.pool_factor): case.expected_cost for case in simulation.misjudged}
    name = sensitivity_name(simulation)
    axes.plot(MISJUDGEMENTS, [costs[factor, 1] for factor in MISJUDGEMENTS], "o-", color=WARNING, ms=4, label=name)
    axes.plot(MISJUDGEMENTS, [costs[1, factor] for factor in MISJUDGEMENTS], "s-", color=ACCENT, ms=4, label="pools")
    axes.axhline(simulation.planned_cost, color="black", ls="--", label="planned")
    axes.set(title="If misjudged", xlabel="True value", ylabel="Expected cost")
    axes.set_xticks(MISJUDGEMENTS, [change(factor) for factor in MISJUDGEMENTS])
    axes.yaxis.set_major_formatter("{x:,.12g}")
    legend(axes)
    grid(axes)


def _draw_periods(axes: Axes, simulation: Simulation) -> None:
    starts, ends, parcels, stranded = np.array(
        [(period.start, period.end, period.rides, period.expected_stranded) for period in simulation.periods]
    ).T
    middles, widths = (starts + ends) / 2, 0.85 * (ends - starts)
    axes.bar(middles, parcels - stranded, widths, bottom=stranded, color=GREY, label="find a courier")
    axes.bar(middles, stranded, widths, color=WARNING, label="stranded")
    axes.set(
        title=f"{simulation.job_noun.title()}s for couriers, on an average day",
        ylabel="In a period",
        ylim=(0, 1.08 * parcels.max()),
    )
    axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    label_time_axis(axes, simulation.world, named=True)
    legend(axes)
    grid(axes)
