version: 1
description: Mends what the findings point to, causes before symptoms, and changes as little as it can.
repeat: true
# Values that were misunderstood as a whole must not be mended one by one.
hold: [wrong-hemisphere, longitude-sign, running-total, irradiance-unit, temperature-unit]
steps:
  - step: format
    name: plain-text
    rules: [text-encoding, spreadsheet-dialect]
  - step: calendar
    rules: [calendar-gap, duplicate-record, out-of-order, cut-short]
  - step: format
    rules:
      [header-period, records-per-hour, header-lines, header-case, byte-order-mark, blank-line,
       hour-from-zero, unparsable-row, short-rows, leap-day-flag]
  - step: units
    rules: [temperature-unit, pressure-unit, humidity-unit, irradiance-unit]
  - step: station-pressure
    rules: [pressure-elevation]

  - step: replace
    rules:
      [temperature-range, temperature-spike, pressure-range, pressure-spike, wind-speed-range,
       wind-direction-range, sky-cover-range]
  - step: humidity
    rules: [dew-above-air, humidity-mismatch, dew-point-range, humidity-range, missing-data]
  - step: replace
    name: replace-moisture
    rules: [dew-point-range, humidity-range]
  - step: fill-gaps
    rules: [missing-data]
  - step: blank
    rules: [snow-in-warm-air, snow-depth-range, precipitation-range]

  - step: blank
    name: blank-stuck
    rules: [stuck-sunlight]
  - step: zero
    name: zero-negative
    rules: [negative-irradiance]
  - step: recompute-ghi
    rules: [missing-ghi, zero-daily-total, near-zero-daily-total, ghi-limit, kt-limit]
  - step: retime
    rules: [time-offset]
  - step: zero
    rules: [sun-at-night]
  - step: fill-sunlight
    rules: [zero-daily-total, near-zero-daily-total, missing-ghi]
  - step: spread
    rules: [ghi-limit, kt-limit, dhi-limit, rare-irradiance]
  - step: recompute-dhi
    rules: [missing-irradiance]
  - step: recompute-dni
    rules:
      [dni-misplaced-sun, dni-capped, closure, kn-above-kt, dni-limit, missing-irradiance,
       stalled-tracker]
  - step: resplit
    name: resplit-too-direct
    rules: [igawa-bounds]
    where: cle > kc + 0.1
  - step: resplit
    rules:
      [closure, kn-above-kt, diffuse-above-global, dni-limit, dhi-limit,
       missing-irradiance, below-rayleigh, bright-but-diffuse, stalled-tracker, rare-irradiance]
  # After the single records, since a few of them can spoil the total of a sound month.
  - step: recompute-dni
    name: close-months
    rules: [component-total]

  - step: illuminance
    rules: [illuminance-mismatch]
  - step: infrared
    rules: [infrared-range, infrared-implausible]
