version: 1
description: >
  The first repair of Yuan, Emura and Farnham 2015. Splits GHI again with DIRINT on the days
  outside the Igawa bounds.
trust: [ghi]
steps:
  - step: perez
    rules: [igawa-bounds]
  - step: illuminance
