version: 1
description: What is physically impossible, or changes a simulation, in any weather file.
extends:
  - parts/structure.yaml
  - parts/reading.yaml
  - parts/site.yaml
  - parts/columns.yaml
  - parts/units.yaml
  - parts/sensors.yaml
  - parts/timing.yaml
  - parts/solar.yaml
  - parts/totals.yaml
  - parts/ranges.yaml
  - parts/air.yaml
  - parts/series.yaml
  - parts/evidence.yaml
  - parts/climate.yaml
  - parts/data-set.yaml
