version: 1
description: >
  The second repair of Yuan, Emura and Farnham 2015. Raises DHI in clear hours until the month
  meets a target cloud ratio, by default the one that the recipe perez would give.
trust: [ghi]
steps:
  - step: k-factor
    rules: [igawa-bounds]
  - step: illuminance
