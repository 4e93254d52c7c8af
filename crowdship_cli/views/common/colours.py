"""The colours of a plan, the same in the figure and on the web page."""

COURIER_GREY = "#666666"
LEFT_OUT_RED = "#B00020"
BREAK_DARK = "#222222"
PALE = "#DDDDDD"
_TRUCKS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")  # Okabe and Ito's


def truck_colour(truck: int) -> str:
    """The colour of the truck with this index, counted from 0."""
    return _TRUCKS[truck % len(_TRUCKS)]
