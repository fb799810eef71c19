version: 1
description: Faults that can be named but seldom undone, mostly of a sensor or its surroundings.

rules:
  tilted-sensor:
    summary: GHI is that of a tilted plane.
    per: day
    diagnosis: tilt
    require: diagnosed_tilt == 0
    why: The pyranometer is not level, or irradiance in the plane of a PV array was taken for GHI.
    fix: Level the sensor. If DNI and DHI are right, repair with --trust dni,dhi.
    source: weather-qa's own method (docs/diagnosis.md)

  sensor-drift:
    summary: One sensor drifts away from the other two.
    severity: warning
    per: day
    diagnosis: drift
    let: {allowed: 8}  # percent, as in the closure test
    require: diagnosed_drift <= allowed
    why: >
      Dust, ageing or a wrong calibration changes the totals, while most single hours still pass.
    fix: >
      Clean or calibrate the sensor. If the other two are right, repair with --trust and their
      names.
    source: weather-qa's own method (docs/diagnosis.md)

  sensor-dropout:
    summary: One sensor often reads zero while the other two show sunlight.
    per: day
    diagnosis: dropout
    require: diagnosed_dropout == 0
    why: A tracker lost the sun, or a cable is loose. The zeros stand for missing values.
    fix: Compute it from the other two, if those are sound.
    recipe: auto
    source: weather-qa's own method (docs/diagnosis.md)

  obstacle-shade:
    summary: The sun is always hidden in one part of the sky.
    severity: warning
    per: day
    diagnosis: shade
    require: diagnosed_shade == 0
    why: >
      A building, tree or mast shades the station. A simulation would have that shade at any other
      site.
    fix: Take those hours from another source, unless the simulated site has the same horizon.
    source: weather-qa's own method (docs/diagnosis.md)

  dew-on-sensor:
    summary: Dew or frost distorts one sensor after sunrise.
    severity: warning
    per: day
    diagnosis: dew
    where: interval <= 5 / 60
    require: diagnosed_dew == 0
    why: An unventilated dome or window cools below the dew point on clear nights.
    fix: Ventilate or heat the sensor, and take those minutes from another one.
    source: weather-qa's own method (docs/diagnosis.md)

  unshaded-diffuse:
    summary: DHI is most of GHI even in the brightest hours.
    per: day
    diagnosis: unshaded_diffuse
    require: diagnosed_unshaded_diffuse == 0
    why: A shade ring must be adjusted every few days. Otherwise the sensor sees the sun.
    fix: Drop DHI, and estimate it with wxqa split.
    source: weather-qa's own method (docs/diagnosis.md)

  unexplained-contradiction:
    summary: Many records contradict each other, and nothing explains it.
    per: day
    diagnosis: unexplained
    require: diagnosed_unexplained == 0
    why: >
      Three columns can always be made to agree by overwriting one, even a sound one. A repair that
      guessed would pass the checks, and might be further from the truth.
    fix: Find the cause at the source. If you know which columns are right, repair with --trust.
    source: weather-qa's own method (docs/diagnosis.md)
