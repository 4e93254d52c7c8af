"""The destroy operator that moves a whole ride to another pickup or period."""

from ..core.jit import compiled
from ..core.layout import COURIER, NONE, Day, State
from ..core.schedule import mark_dirty
from ..rules.couriers import dismiss
from .removal import random_node, take_out
from .string_removal import strings_near


@compiled
def move_ride(s: State, day: Day, wanted: int) -> None:
    """Set a random ride aside, and ruin around its pickup. The repair then hires it anew as a whole, if it can."""
    courier = random_node(s, day, COURIER)
    if courier == NONE or s.style.ride != NONE:
        return
    pickup = s.nodes[courier].pickup
    if s.nodes[courier].after == NONE:
        take_out(s, day, courier)
    else:
        dismiss(s, day, courier)
        mark_dirty(s, pickup)
        s.style.ride = courier
    strings_near(s, day, pickup if pickup != NONE else courier, max(wanted // 2, 1))
