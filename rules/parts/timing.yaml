version: 1
description: Radiation on the wrong clock, and DNI that was derived badly.

rules:
  time-offset:
    summary: The radiation is late or early.
    per: month
    let:
      allowed: 10  # minutes
      offset: mean(time_offset)
    require: max(largest_time_offset - time_offset_uncertainty) <= allowed
    show: [offset]
    message: "{clock_diagnosis}"
    explains:
      [sun-at-night, ghi-limit, dhi-limit, kt-limit, rare-irradiance, stalled-tracker,
       ghi-ceiling, dni-ceiling,
       bright-but-diffuse]
    columns: [ghi, dni, dhi]
    why: >
      A simulation places the sun by the clock. Late radiation is missing on east façades, too
      strong on west ones, and lost altogether after sunset. Splitting GHI on a wrong clock makes
      the file worse, so this comes first.
    fix: >
      Move whole rows if the air is off too, and else the radiation, keeping daily totals. The
      recipe fix-zone corrects the header instead.
    recipe: auto
    source: weather-qa's own method (docs/timing.md)

  air-time-offset:
    summary: Temperature and humidity are hours late or early, while the radiation is not.
    per: day
    diagnosis: air_offset
    let: {hours_off: 4}
    require: diagnosed_air_offset < hours_off
    why: >
      The warmest hour is then far from the sunniest, which changes cooling peaks, night ventilation
      and PV yield. It happens when columns in UTC are joined with columns in local time.
    fix: Move those columns, if passing clouds or the time zone tell the exact hour.
    recipe: auto
    source: weather-qa's own method (docs/timing.md)

  air-time-slip:
    summary: Temperature and humidity are up to three hours late or early, while the radiation is not.
    severity: warning
    per: day
    diagnosis: air_offset
    let: {hours_off: 4}
    require: not 0 < diagnosed_air_offset < hours_off
    why: >
      The same fault as air-time-offset. Climates differ by two hours in their warmest hour, so a
      small offset is found from how the temperature follows passing clouds.
    fix: Move those columns, if passing clouds tell the exact hour.
    recipe: auto
    source: weather-qa's own method (docs/timing.md)

  air-hour-convention:
    summary: Temperature follows passing clouds an hour later or earlier than it should.
    severity: note
    per: day
    diagnosis: air_instant
    require: diagnosed_air_instant == 0
    why: >
      EPW gives the air at the end of each hour. A source that gives it at the start looks an hour
      late. That moves a simulation's peaks by an hour, and changes its totals little.
    fix: Check the convention of the source.
    source: weather-qa's own method (docs/timing.md)

  dni-misplaced-sun:
    summary: DNI was calculated with a wrong solar position.
    per: file
    let: {apart: abs(dni_sun_offset - median(time_offset))}
    require: apart <= 12 + median(time_offset_uncertainty)
    message: DNI was calculated with a solar position that is {apart:.0f} minutes off.
    explains: [closure, component-total, kn-above-kt, dni-limit, dni-ceiling, stalled-tracker]
    columns: [dni]
    why: >
      The three components agree only for a solar position that does not fit GHI. DNI is then too
      high on one side of noon and too low on the other. Moving the radiation in time would not
      help.
    fix: Keep GHI and DHI, and recompute DNI.
    recipe: auto
    source: weather-qa's own method (docs/timing.md)

  dni-capped:
    summary: DNI is cut off at an upper limit.
    let:
      # A cap is fixed either in W/m² or as a share of the beam above the atmosphere.
      sunny: dni > 300
      ceiling: p99(dni, where=sunny, per=file)
      level: dni / ceiling
      kn_level: kn / p99(kn, where=sunny, per=file)
      # Next to nothing lies above a cap, and as much lies just under it as further down.
      piled: >
        count(level > 1.01, per=file) < 3
        and hours(level > 0.97, per=file) > 25 + 0.3 * hours(0.88 < level <= 0.97, per=file)
      kn_piled: >
        count(kn_level > 1.01, per=file) < 3
        and hours(kn_level > 0.97, per=file) > 25 + 0.3 * hours(0.88 < kn_level <= 0.97, per=file)
      at_top: piled and level > 0.97 or kn_piled and kn_level > 0.97
      # A clear-sky model also makes a pile, but it loses no light, and its top is not flat.
      loses_light: mean(component_sum / ghi, where=at_top, per=file) < 0.97
      is_flat: share(abs(level - 1) < 0.001, where=level > 0.97, per=file) > 0.4
    where: sunny
    require: not (at_top and (loses_light or is_flat))
    show: [dni, kn]
    message: DNI is cut off at about {ceiling:.0f} W/m².
    columns: [dni]
    why: >
      In a real year the highest values of DNI are rare. If many are nearly equal, a conversion has
      cut them off. The sunniest hours lose the most, and those size cooling plant.
    fix: Keep GHI and DHI, and recompute DNI.
    recipe: auto
    source: CSWD
