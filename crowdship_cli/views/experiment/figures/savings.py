"""What the crowd saves, with a stripe for each way to plan and a mark for each instance."""

from functools import partial

import pandas as pd

from .comparison import stripe
from .labels import verbatim
from .style import (
    GREY,
    MOST_SERIES,
    PAGE_INCHES,
    Chart,
    Series,
    add_legend,
    bar_lengths,
    level_name,
    new_figure,
    room_note,
)

_MOST_STRIPES = 30
_AXES = {"saving_pct": "Saving over trucks only (%)", "delta_margin_pct": "Break-even error in δ (%)"}


def savings_figure(savings: pd.DataFrame) -> Chart | None:
    """The figure of savings, or None unless there are several to compare on an instance."""
    keys = [key for key in ("label", *savings.loc[:, :"label"].columns[1:-1]) if savings[key].nunique() > 1]
    if not keys or savings.saving_pct.isna().all():
        return None
    ways = pd.concat(rows for _, rows in savings.groupby("label", sort=False))[keys].drop_duplicates()[:_MOST_STRIPES]
    instances = savings.instance.unique()[:MOST_SERIES]
    shown = savings[savings.instance.isin(instances)].merge(ways.assign(place=range(len(ways))))
    measures = [name for name in _AXES if shown[name].notna().any()]
    overpromised = (shown.promised_saving_pct - shown.saving_pct).abs() > 1e-6
    figure = new_figure(PAGE_INCHES, 1.3 + len(ways) * (0.12 + 0.07 * len(instances)))
    for axes, measure in zip(figure.subplots(1, len(measures), sharey=True, squeeze=False)[0], measures, strict=True):
        for number, instance in enumerate(instances):
            series = Series(verbatim(instance), number, rows := shown[shown.instance == instance])
            y = rows.place + 0.8 * ((number + 0.5) / len(instances) - 0.5)
            bars = bar_lengths(100 - rows.saving_pct, rows.saving_ci)[::-1] if measure == "saving_pct" else None
            axes.errorbar(rows[measure], y, xerr=bars, ls="", elinewidth=0.9, label=series.name, **series.marks)
            if measure == "saving_pct":
                axes.plot(rows.promised_saving_pct.where(overpromised), y, ls="", mfc="none", mew=0.8, **series.marks)
        axes.axvline(0, color=GREY, lw=0.8, zorder=1)
        stripe(
            axes, [", ".join(map(partial(level_name, longest=30), keys, way)) for way in ways.itertuples(index=False)]
        )
        axes.set_xlabel(_AXES[measure])
    add_legend(figure)
    caption = "What the crowd saves over trucks only on the same day. Bars are 95 % intervals over the seeds."
    if overpromised.any():
        caption += " A hollow mark is what a plan promises, and a filled one what it saves if couriers come at random."
    if len(measures) > 1:
        caption += " On the right, how much higher δ must really be for a plan to save nothing."
        caption += " There is no mark where no δ breaks even." if shown.delta_margin_pct.isna().any() else ""
    return Chart("savings", figure, caption + room_note(len(shown), len(savings)))
