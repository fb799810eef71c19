version: 1
extends: default
description: The default rules, and one for the false echoes of a snow depth sensor.

rules:
  snow-spike:
    summary: Snow depth leaves its level for a few hours, and comes back.
    severity: warning
    let: {most_cm: 10}
    require: abs(snow_depth - usual_snow_depth) <= most_cm
    columns: [snow_depth]
    why: An ultrasonic sensor takes the echo of falling snow for the surface.
    fix: Replace the value by the median of the hours around it.
    recipe: snow
