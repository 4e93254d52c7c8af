"""A fit and a simulation in the terminal. What matters most comes last, where it stays in sight."""

import shlex
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from ...crowd.fit import Fit, Pool
from ...crowd.simulation import MISJUDGEMENTS, PlayedPeriod, Simulation
from ...problem.instance import clock
from ..common.console import say, show_table
from ..common.wording import amount, counted, money, span


def show_fit(fit: Fit, settings: dict[str, str | float], pools_file: Path | None, settings_file: Path | None) -> None:
    log = fit.log
    say(
        f"{log.source}: {counted(log.days, 'day')}, {counted(len(log.day), 'period')} of "
        f"{amount(fit.period_length)} minutes, {log.full.mean():.0%} of them full"
    )
    rows = [[clock(pool.time), *_pool_cells(pool), pool.days, f"{pool.full / pool.days:.0%}"] for pool in fit.pools]
    show_table("Pools", ["Time", "Pool", "95% interval", "Days", "Full"], rows)

    say("\nThe crowd", "bold")
    delta, spread = "95% interval {} to {}".format(*map(money, fit.delta_ci)), "not fitted"
    if fit.pool_spread_ci[1]:
        spread = "95% interval {:.2f} to {:.2f}".format(*fit.pool_spread_ci)
    for name, value, remark in (
        ("δ", money(fit.delta), "as given" if "delta" in fit.fixed else delta),
        ("Spread", f"{fit.pool_spread:.2f}", "as given" if "pool_spread" in fit.fixed else spread),
    ):
        say(f"  {name:7} {value:>{len(money(fit.delta))}}   {remark}")

    flags = []
    for name, given in settings.items():
        flags += ["--" + name.replace("_", "-"), given if isinstance(given, str) else f"{given:.15g}"]
    flags += ["--supply-file", str(pools_file or "pools.csv")]
    saving = "" if pools_file else "save the pools with --out pools.csv, and "
    say(f"\nTo plan for this crowd, {saving}give `solve` your --backup-cost and these flags:")
    say(f"  {shlex.join(flags)}", "bold")
    if settings_file:
        say(f"or, for short:\n  {shlex.join(['--settings', str(settings_file)])}")


def _pool_cells(pool: Pool) -> tuple[str, str]:
    if pool.high is None:
        return f"at least {pool.pool:,.1f}", "only a lower limit"
    return f"{pool.pool:,.1f}", f"{pool.low:,.1f} to {pool.high:,.1f}"


def show_simulation(simulation: Simulation) -> None:
    instance = simulation.world.instance
    if not simulation.periods:
        say(f"{instance.name}: the plan hires no courier, so every day costs {money(simulation.expected_cost)}.")
        return
    say(f"{instance.name}: {counted(simulation.days, 'day')} of random turnout, with {crowd_in_words(simulation)}")
    job = simulation.job_noun
    headers = ["Period", "Time", "Pool", f"{job.title()}s", "Wage", "Stranded"]
    show_table(
        f"In each period: the plan's wage, and the {job}s expected to be stranded", headers, _period_rows(simulation)
    )
    _show_misjudged(simulation)
    _show_costs(simulation)
    load = f", with {counted(simulation.parcels, 'parcel')}" if job == "ride" else ""
    say(
        f"\nOf {counted(simulation.rides, job)} for couriers{load}, {simulation.expected_stranded:,.1f} "
        f"({simulation.expected_stranded / simulation.rides:.0%}) are expected to be stranded. "
        f"All find a courier on {simulation.share_of_days_unstranded:.1%} of days."
    )


def _period_rows(simulation: Simulation) -> Iterator[list[object]]:
    """The rows of the table of periods. Consecutive periods with equal figures share a row."""

    def likeness(entry: tuple[int, PlayedPeriod]) -> tuple[int, list[object]]:
        position, period = entry
        cells = [amount(period.pool, 2), period.rides, money(period.wage), f"{period.expected_stranded:,.2f}"]
        return period.period - position, cells

    for (_, cells), alike in groupby(enumerate(simulation.periods), likeness):
        periods = [period for _, period in alike]
        first, last = periods[0], periods[-1]
        numbers = first.period if first is last else f"{first.period}–{last.period}"
        yield [numbers, span(simulation.world.instance, first.start, last.end), *cells]


def crowd_in_words(simulation: Simulation) -> str:
    settings = simulation.world.settings
    spread, backup = amount(settings.pool_spread), amount(settings.backup_cost or 0.0)
    supply = f"a supply curve of {len(settings.curve)} rows" if settings.curve else f"δ {amount(settings.delta)}"
    return f"{supply}, a pool spread of {spread} and a backup cost of {backup}"


def sensitivity_name(simulation: Simulation) -> str:
    """What a misjudgement scales. To multiply δ is to multiply the wage that each share asks for."""
    return "the curve's wages" if simulation.world.settings.curve else "δ"


def change(factor: float) -> str:
    return "as taken" if factor == 1 else f"{factor - 1:+.0%}"


def _show_misjudged(simulation: Simulation) -> None:
    costs = {(case.delta_factor, case.pool_factor): case.expected_cost for case in simulation.misjudged}
    settings, name = simulation.world.settings, sensitivity_name(simulation)
    rows = [
        [f"× {delta:g}" if settings.curve else amount(settings.delta * delta, 2), change(delta)]
        + [money(costs[delta, pool]) for pool in MISJUDGEMENTS]
        for delta in MISJUDGEMENTS
    ]
    first, *others = map(change, MISJUDGEMENTS)
    headings = ["Wages" if settings.curve else "δ", "", f"Pools {first}", *others]
    show_table(f"Expected cost if {name} or the pools were misjudged", headings, rows)


def _show_costs(simulation: Simulation) -> None:
    planned = simulation.planned_cost
    lines = (
        ("Planned", planned, ""),
        ("Expected", simulation.expected_cost, "exact, by the formula"),
        ("Mean", simulation.mean_cost, "of the simulated days"),
        ("Good day", simulation.p05, "1 in 20 is cheaper"),
        ("Median", simulation.p50, ""),
        ("Bad day", simulation.p95, "1 in 20 is dearer"),
    )
    width = max(len(money(cost)) for _, cost, _ in lines)
    say("\nCost of a day", "bold")
    for name, cost, remark in lines:
        excess = f"{round(cost / planned - 1, 3) + 0.0:+.1%}" if planned > 0 and name != "Planned" else ""
        say(f"  {name:9} {money(cost):>{width}} {excess:>8}   {remark}".rstrip(), "bold" if name == "Expected" else "")
