version: 1
extends: auto
description: All that auto does, and the removal of false echoes in snow depth.

steps:
  - step: snow-median
    rules: [snow-spike]
