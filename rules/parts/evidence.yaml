version: 1
description: Columns that behave for weeks as those of no sound year do.

rules:
  unnatural-column:
    summary: A column does not behave as real weather does.
    severity: warning
    per: day
    clock: corrected
    let: {limit: 1}  # times the fitted limit of sound years
    require: unnaturalness <= limit
    evidence: natural
    why: >
      Each value may be possible, and all columns may agree. But a column that was held, smoothed,
      capped, rounded, made noisy or moved in time has wrong peaks, and so do the loads.
    fix: >
      Take the period from another source. If two other columns give this one and are sound, repair
      computes it from them.
    source: Limits fitted to sound years and stations (docs/evidence.md)

  unlike-other-columns:
    summary: For weeks, columns fit each other worse than in any sound year.
    severity: warning
    per: day
    clock: corrected
    let: {limit: 1}  # times the fitted limit of sound years
    require: disagreement <= limit
    evidence: physics
    why: >
      An error that is too small to fail a single record shows in the mean of some weeks. Illuminance,
      infrared and sky cover often show an error that all of GHI, DNI and DHI share, or all of the air.
    fix: >
      Find which column was edited or has another source. If only illuminance or infrared is out of
      date, compute it again with a recipe that has that step and 'scope: all'.
    source: Limits fitted to sound years and stations (docs/evidence.md)
