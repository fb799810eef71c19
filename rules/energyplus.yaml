version: 1
description: Only what stops EnergyPlus or changes its results.
extends: default
rules:
  # EnergyPlus does not read GHI or illuminance, and the rest is likely rather than sure to matter.
  missing-ghi: {enabled: false}
  illuminance-mismatch: {enabled: false}
  unused-field-range: {enabled: false}
  unofficial-filler: {enabled: false}
  constant-filler: {enabled: false}
  short-rows: {enabled: false}
  rare-irradiance: {enabled: false}
  ghi-limit: {enabled: false}
  kt-limit: {enabled: false}
  ghi-ceiling: {enabled: false}
  opaque-above-total: {enabled: false}
  repeated-day: {enabled: false}
  leap-day-flag: {severity: error}
