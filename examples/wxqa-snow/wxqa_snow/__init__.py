"""Find and remove the false echoes of a snow depth sensor."""

from datetime import timedelta

import numpy as np
import pandas as pd

from qa import extend

USUAL_HOURS = 7.0


@extend.quantity("usual_snow_depth", unit="cm")
def usual_snow_depth(records: extend.Records) -> np.ndarray:
    """The median snow depth of the seven hours around the record."""
    return running_median(records["snow_depth"], records.interval, USUAL_HOURS)


@extend.step("snow-median")
def snow_median(
    records: extend.Records, flagged: np.ndarray, hours: float = USUAL_HOURS
) -> dict[str, np.ndarray]:
    """Replace a false echo by the median snow depth of the hours around it."""
    sound = np.where(flagged, np.nan, records["snow_depth"])
    return {"snow_depth": running_median(sound, records.interval, hours)}


def running_median(values: np.ndarray, interval: timedelta, hours: float) -> np.ndarray:
    either_side = timedelta(hours=hours / 2) // interval
    window = pd.Series(values).rolling(2 * either_side + 1, center=True, min_periods=1)
    return window.median().to_numpy()
