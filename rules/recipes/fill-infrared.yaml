version: 1
description: Writes EnergyPlus's estimate of infrared wherever the file has none.
steps:
  - step: infrared
    rules: [missing-infrared]
    notes: true
