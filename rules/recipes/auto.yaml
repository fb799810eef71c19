version: 1
description: Mends what the findings point to, and changes as little as it can.
repeat: true
steps:
  - step: zero
    rules: [negative-irradiance, sun-at-night]
  - step: recompute-dni
    rules: [closure, kn-above-kt, dni-limit]
  - step: resplit
    rules:
      - igawa-bounds
      - closure
      - kn-above-kt
      - diffuse-above-global
      - dni-limit
      - dhi-limit
      - below-rayleigh
      - bright-but-diffuse
      - stalled-tracker
      - rare-irradiance
