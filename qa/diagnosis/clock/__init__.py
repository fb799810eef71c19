"""How late or early radiation is. Offsets are minutes; late is positive."""

from qa.diagnosis.clock.implied_sun import implied_sun_offset
from qa.diagnosis.clock.pattern import fitting_label, pattern_of, true_zone
from qa.diagnosis.clock.radiation import Clock, clock_of

__all__ = [
    "Clock",
    "clock_of",
    "fitting_label",
    "implied_sun_offset",
    "pattern_of",
    "true_zone",
]
