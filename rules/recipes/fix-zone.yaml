version: 1
description: For a file whose columns are all in another zone, corrects the header and moves nothing.
steps:
  - step: zone
    rules: [time-offset]
