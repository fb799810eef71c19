version: 1
description: "For a data set's maintainer: the default rules with no tolerated share, tighter bounds, and the warnings on sunlight and humidity as errors."
extends: default
rules:
  near-zero-daily-total: {let: {darkest: 0.03}}
  negative-irradiance: {let: {least: 0}}
  sun-at-night: {let: {twilight: 2}}
  dew-above-air: {let: {rounding: 0.1}}
  time-offset: {let: {allowed: 7}}
  igawa-bounds: {severity: error}
  component-total: {severity: error}
  ghi-ceiling: {severity: error}
  dni-ceiling: {severity: error}
  below-rayleigh: {severity: error, tolerate: 0, let: {slack: 1}}
  bright-but-diffuse: {severity: error, tolerate: 0}
  stalled-tracker: {severity: error, tolerate: 0}
  rare-irradiance: {severity: error, tolerate: 0}
  humidity-mismatch: {severity: error, let: {points_allowed: 5, degrees_allowed: "2 + 0.15 * max(-temp_dew, 0)"}}
  missing-ghi: {severity: error}
  short-rows: {severity: error}
  leap-day-flag: {severity: error}
  opaque-above-total: {tolerate: 0}
  infrared-implausible: {tolerate: 0}
  illuminance-mismatch: {tolerate: 0}
  unused-field-range: {severity: warning}
  unofficial-filler: {severity: warning}
  constant-filler: {severity: warning}
