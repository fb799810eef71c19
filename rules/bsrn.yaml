version: 1
description: The BSRN tests of Long and Dutton as published, for measured data; nothing is allowed for a wrong clock.
extends: [parts/solar.yaml]
rules:
  ghi-limit: {clock: stated}
  dhi-limit: {clock: stated}
  dni-limit: {let: {limit: dni_extra}}
  closure: {clock: stated, let: {least: 0}}
  diffuse-above-global: {where: ghi > 50 and zenith < 93}
  rare-irradiance:
    clock: stated
    tolerate: 0
    where: interval > 0
    require: highest(ghi_excess, dhi_excess, dni_excess) <= 0 and lowest(ghi, dni, dhi) >= -2

  infrared-range:
    summary: Infrared from the sky is out of range.
    require: 40 <= ghi_infrared <= 700
    columns: [ghi_infrared]
    why: No sky is colder or warmer.
    fix: Check the sensor.
    source: BSRN physically possible limits (Long and Dutton)
  rare-infrared:
    summary: Infrared from the sky is possible, but extremely rare.
    severity: warning
    require: 60 <= ghi_infrared <= 500
    why: Only the Antarctic plateau and the most humid tropics come near these bounds.
    fix: Check the sensor.
    source: BSRN extremely rare limits (Long and Dutton)

  zero-daily-total: {enabled: false}
  near-zero-daily-total: {enabled: false}
  dark-hours: {enabled: false}
  sun-at-night: {enabled: false}
  kt-limit: {enabled: false}
  ghi-ceiling: {enabled: false}
  dni-ceiling: {enabled: false}
  kn-above-kt: {enabled: false}
  igawa-bounds: {enabled: false}
  below-rayleigh: {enabled: false}
  bright-but-diffuse: {enabled: false}
  stalled-tracker: {enabled: false}
