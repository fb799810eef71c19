version: 1
description: Mends what the findings point to, causes before symptoms, and changes as little as it can.
repeat: true
verify: true
# Whatever the diagnosis accuses is held. These rules also hold their columns without a diagnosis.
hold:
  [wrong-hemisphere, longitude-sign, running-total, irradiance-unit, temperature-unit, mean-wind]
steps:
  - step: format
    name: plain-text
    rules: [text-encoding, spreadsheet-dialect]
  - step: calendar
    rules: [calendar-gap, duplicate-record, out-of-order, cut-short]
  - step: format
    rules:
      [header-field, header-misread, header-period, records-per-hour, header-lines, header-case,
       byte-order-mark, blank-line, hour-from-zero, day-of-year, unparsable-row, misread-row,
       short-rows, empty-rows, leap-day-flag]
  - step: move-rows
    rules: [time-offset]
    unless: [wrong-hemisphere, longitude-sign, wrong-site]

  # Undo what can be undone exactly.
  - step: units
    rules:
      [temperature-unit, pressure-unit, humidity-unit, irradiance-unit, wind-unit, column-unit]
  - step: restore
    rules:
      [exchanged-dates, running-total, swapped-columns, horizontal-beam, lost-sign, wet-bulb-as-dew,
       column-offset, copied-column, wrong-column, sensor-dropout, air-time-offset, air-time-slip]
  - step: follow-trusted
    rules:
      [unexplained-contradiction, tilted-sensor, sensor-drift, sensor-dropout, copied-column,
       wrong-column]
  - step: station-pressure
    rules: [pressure-elevation]

  # The air: derive, then estimate.
  - step: blank
    name: blank-zeros
    rules: [zeros-for-missing]
  - step: humidity
    rules:
      [dew-above-air, humidity-mismatch, temperature-range, temperature-spike, dew-point-range,
       humidity-range, missing-data]
  - step: replace
    rules:
      [temperature-range, temperature-spike, pressure-range, pressure-spike, wind-speed-range,
       wind-direction-range, sky-cover-range]
  - step: replace
    name: replace-moisture
    rules: [dew-point-range, humidity-range, dew-above-air]
  - step: fill-gaps
    rules: [missing-data]
  - step: blank
    rules: [snow-in-warm-air, snow-depth-range, precipitation-range]

  # Sunlight. What is wrong under any clock goes first, so that it is not moved about.
  - step: blank
    name: blank-stuck
    rules: [stuck-sunlight]
  - step: zero
    name: zero-negative
    rules: [negative-irradiance]
  - step: recompute-ghi
    rules: [missing-ghi, zero-daily-total, near-zero-daily-total, ghi-limit, kt-limit, ghi-ceiling]
    where: zenith < 75 or not ghi > 0 or missing(ghi)
  - step: spread
    rules: [ghi-limit, kt-limit, ghi-ceiling, rare-irradiance, closure]
  - step: fill-sunlight
    name: replace-spikes
    rules: [ghi-limit]
    where: zenith < 70
  - step: retime
    rules: [time-offset]
  - step: zero
    rules: [sun-at-night]
  - step: recompute-dni
    name: derive-dni-again
    rules: [dni-misplaced-sun, dni-capped]
  - step: recompute-ghi
    name: close-ghi
    rules:
      [closure, kn-above-kt, diffuse-above-global, ghi-limit, kt-limit, near-zero-daily-total,
       ghi-ceiling, dark-hours]
  - step: fill-sunlight
    rules:
      [zero-daily-total, near-zero-daily-total, missing-ghi, ghi-limit, kt-limit, closure,
       kn-above-kt, diffuse-above-global, ghi-ceiling, rare-irradiance]
  - step: recompute-dhi
    rules: [missing-irradiance, closure, diffuse-above-global, kn-above-kt, dhi-limit]
  - step: recompute-dni
    rules: [closure, kn-above-kt, dni-limit, dni-ceiling, missing-irradiance, stalled-tracker]
  - step: resplit
    name: resplit-too-direct
    rules: [igawa-bounds]
    where: cle > kc + 0.1
    unusual: {igawa-bounds: 0.04}
  - step: resplit
    name: resplit-no-diffuse
    rules: [below-rayleigh]
    where: dhi < 0.2 * rayleigh_dhi
  - step: resplit
    rules:
      [closure, kn-above-kt, diffuse-above-global, dni-limit, dni-ceiling, dhi-limit,
       missing-irradiance, below-rayleigh, bright-but-diffuse, stalled-tracker, rare-irradiance]
    unusual: {below-rayleigh: 0.25, rare-irradiance: 0.02}
  # A few percent over a month do not show which column is wrong, so the user must say. It comes
  # after the single records, since a few of them can spoil the total of a sound month.
  - step: recompute-dni
    name: close-months
    rules: [component-total]
    if_trusted: [ghi]

  - step: fill-nights
  - step: illuminance
    rules: [illuminance-mismatch]
  - step: infrared
    rules: [infrared-range, infrared-implausible]
