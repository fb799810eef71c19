"""How late or early radiation is, and moving it back. Offsets are minutes; late is positive."""

from qa.physics.timing.clock import Clock, clock_of
from qa.physics.timing.diagnosis import diagnose, fitting_label, true_zone
from qa.physics.timing.implied_sun import implied_sun_offset
from qa.physics.timing.moving import moved

__all__ = [
    "Clock",
    "clock_of",
    "diagnose",
    "fitting_label",
    "implied_sun_offset",
    "moved",
    "true_zone",
]
