version: 1
description: Splits GHI again with a model of your choice, wherever DNI or DHI is at fault.
trust: [ghi]
steps:
  - step: resplit
    rules:
      - igawa-bounds
      - closure
      - kn-above-kt
      - diffuse-above-global
      - dni-limit
      - dni-ceiling
      - dhi-limit
      - below-rayleigh
      - bright-but-diffuse
      - stalled-tracker
      - rare-irradiance
  - step: illuminance
