"""The colours of a plan, the same in the figure and on the web page."""

import colorsys

COURIER_GREY = "#666666"
LEFT_OUT_RED = "#B00020"
BREAK_DARK = "#222222"
PALE = "#DDDDDD"
_TRUCKS: tuple[str, ...] = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")  # Okabe and Ito's
_TRUCKS += ("#332288", "#999933", "#882255", "#44AA99", "#AA4499", "#117733")  # from Paul Tol's muted scheme
_GOLDEN_ANGLE = (3 - 5**0.5) / 2
"""As a share of the circle of hues. Steps of this size never return to a hue, and keep successive ones far apart."""


def truck_colour(truck: int) -> str:
    """The colour of the truck with this index, counted from 0. Each truck has its own."""
    if truck < len(_TRUCKS):
        return _TRUCKS[truck]
    hue = 0.08 + 0.8 * (truck * _GOLDEN_ANGLE % 1)  # red is kept for the orders that are left out
    parts = colorsys.hls_to_rgb(hue, (0.3, 0.42, 0.54)[truck % 3], 0.6)
    return "#" + "".join(f"{round(255 * part):02X}" for part in parts)
