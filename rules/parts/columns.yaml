version: 1
description: Columns that hold something else than their name says.

rules:
  exchanged-dates:
    summary: Day and month are exchanged in the dates up to the 12th.
    per: day
    diagnosis: exchanged_dates
    require: diagnosed_exchanged_dates == 0
    why: >
      A parser guessed the order of each date on its own. A third of the days then have the weather
      of another season.
    fix: Put the values of those days back.
    recipe: auto
    source: weather-qa's own method (docs/diagnosis.md)

  swapped-columns:
    summary: Two columns are swapped.
    per: day
    diagnosis: swap
    require: diagnosed_swap == 0
    why: A converter wrote them in the wrong order. The values themselves are sound.
    fix: Swap them back.
    recipe: auto
    source: weather-qa's own method (docs/diagnosis.md)

  copied-column:
    summary: One column is a copy of another.
    per: day
    diagnosis: copy
    require: diagnosed_copy == 0
    why: A converter read one column twice, or used it to fill a gap.
    fix: Compute it from the two columns that it must agree with, if there are such.
    recipe: auto
    source: weather-qa's own method (docs/diagnosis.md)

  horizontal-beam:
    summary: DNI holds the beam on a horizontal plane.
    per: day
    diagnosis: horizontal_beam
    require: diagnosed_horizontal_beam == 0
    why: >
      Reanalyses give direct radiation on a horizontal plane. Taken as DNI, it leaves a simulation
      with far too little of the low sun.
    fix: Divide it by the cosine of the zenith angle.
    recipe: auto
    source: weather-qa's own method (docs/diagnosis.md)

  lost-sign:
    summary: Temperatures below zero have lost their minus sign.
    per: day
    diagnosis: lost_sign
    require: diagnosed_lost_sign == 0
    why: >
      A parser dropped the sign, or the M that stands for it in METAR. Winter is then far too mild.
    fix: Give each value the sign under which it agrees with relative humidity.
    recipe: auto
    source: weather-qa's own method (docs/diagnosis.md)

  wet-bulb-as-dew:
    summary: The dew point holds the wet-bulb temperature.
    per: day
    diagnosis: wet_bulb
    require: diagnosed_wet_bulb == 0
    why: Tools that take moisture from the dew point then simulate air that is far too humid.
    fix: Compute the dew point from dry bulb, wet bulb and pressure.
    recipe: auto
    source: weather-qa's own method (docs/diagnosis.md)

  column-offset:
    summary: A column is whole hours off the columns that it must agree with.
    per: day
    diagnosis: column_offset
    require: diagnosed_column_offset == 0
    why: It was joined from a source in another time zone, or pasted some rows off.
    fix: Move it back.
    recipe: auto
    source: weather-qa's own method (docs/diagnosis.md)

  wrong-column:
    summary: One of three columns that must agree is wrong for days on end.
    per: day
    diagnosis: wrong_column
    require: diagnosed_wrong_column == 0
    why: >
      It is left over from another year, or its sensor failed. The other two still fit a clear sky,
      illuminance and the daily cycle.
    fix: Compute it from the other two.
    recipe: auto
    source: weather-qa's own method (docs/diagnosis.md)
