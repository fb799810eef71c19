version: 1
description: Values that are possible one by one, but not in a row.

rules:
  constant-column:
    summary: Temperature, humidity or wind speed never changes.
    severity: warning
    per: file
    let:
      least_spread: >
        lowest(max(temp_air) - min(temp_air), max(temp_dew) - min(temp_dew),
        max(relative_humidity) - min(relative_humidity), max(wind_speed) - min(wind_speed))
      constant_air: max(temp_air) == min(temp_air)
      constant_dew: max(temp_dew) == min(temp_dew)
      constant_humidity: max(relative_humidity) == min(relative_humidity)
      constant_wind: max(wind_speed) == min(wind_speed)
    where: hours(interval > 0) >= 7 * 24
    require: least_spread > 0
    message:
      constant_air: The dry bulb never changes.
      constant_dew: The dew point never changes.
      constant_humidity: Relative humidity never changes.
      constant_wind: Wind speed never changes.
    explains: [stuck-value]
    why: The column was not measured, and a default stands in for it.
    fix: Take the column from another source.
    source: Common practice

  constant-filler:
    summary: Pressure, wind direction or sky cover never changes.
    severity: note
    per: file
    let:
      least_spread: >
        lowest(max(pressure) - min(pressure), max(wind_direction) - min(wind_direction),
        max(total_sky_cover) - min(total_sky_cover))
      constant_pressure: max(pressure) == min(pressure)
      constant_direction: max(wind_direction) == min(wind_direction)
      constant_cover: max(total_sky_cover) == min(total_sky_cover)
    where: hours(interval > 0) >= 30 * 24
    require: least_spread > 0
    message:
      constant_pressure: Pressure never changes.
      constant_direction: Wind direction never changes.
      constant_cover: Sky cover never changes.
    why: It was not measured. That matters only to natural ventilation and to estimates of infrared.
    fix: Do not rely on the column.
    source: Common practice

  stuck-value:
    summary: A value stays the same for longer than weather allows.
    severity: warning
    let:
      # Each is the length of the run over the longest that is believable.
      air: run_hours(temp_air) / 36
      dew: run_hours(temp_dew) / 72
      humidity: run_hours(relative_humidity) / (72 if relative_humidity < 95 else 240)
      wind: run_hours(wind_speed) / (72 if wind_speed > 0 else 168)
      sun: run_hours(ghi) / 5 if ghi > 50 else 0
    require: highest(air, dew, humidity, wind, sun) < 1
    show: [temp_air, temp_dew, relative_humidity, wind_speed, ghi]
    why: A sensor froze, or a gap was filled with the last value.
    fix: Take the period from another source, or mark it as missing and repair the file.
    source: Bounds set from measured stations and typical years

  stuck-direction:
    summary: The wind direction stays the same for days while the speed varies.
    severity: warning
    per: day
    diagnosis: stuck_direction
    let: {longest: 144}  # hours; trade winds that are reported in tens of degrees reach 120
    require: diagnosed_stuck_direction < longest
    why: The vane stuck, or a default stands for missing values. Wind-driven ventilation is then wrong.
    fix: Take the period from another source.
    source: Bound set from typical years

  stuck-rain:
    summary: The same amount of rain falls in every record for days.
    severity: warning
    let: {longest: 72}  # hours; a total that is shared over its period lasts for 24
    where: liquid_precipitation_depth > 0
    require: run_hours(liquid_precipitation_depth) < longest
    show: [liquid_precipitation_depth]
    columns: [liquid_precipitation_depth]
    why: A gauge stuck, or a gap was filled with the last value.
    fix: Take the period from another source.
    source: Common practice

  plateau:
    summary: A stretch holds one value or a straight line, unlike the weather on each side.
    severity: warning
    per: day
    diagnosis: plateau
    require: diagnosed_plateau == 0
    why: A gap was filled with defaults. In the wrong season they set the year's extremes.
    fix: Take the period from another source, or mark it as missing and repair the file.
    source: weather-qa's own method (docs/diagnosis.md)

  level-step:
    summary: Temperature or pressure steps to another level, and later steps back.
    severity: warning
    per: day
    diagnosis: step
    require: diagnosed_step == 0
    why: The stretch comes from another sensor, station or season.
    fix: Take the period from another source.
    source: weather-qa's own method (docs/diagnosis.md)

  stuck-sunlight:
    summary: GHI stays at one bright value for hours, into the night.
    let: {stuck: run_hours(ghi) >= 5 and ghi > 50}
    where: ghi > 50
    require: not (stuck and count(stuck and min_zenith > 95, per=day) > 0)
    show: [ghi]
    columns: [ghi]
    explains: [stuck-value, sun-at-night, ghi-limit, kt-limit, ghi-ceiling, rare-irradiance]
    why: A gap was filled with the value beside it. That energy was never there.
    fix: Take the hours as missing, and estimate them.
    recipe: auto
    source: Common practice

  repeated-day:
    summary: A day's temperatures are a copy of the day before.
    severity: warning
    per: day
    where: max(temp_air) - min(temp_air) > 2 and hours(present(temp_air - yesterday(temp_air))) >= 24
    require: max(abs(temp_air - yesterday(temp_air))) > 0
    why: A gap was filled by copying. One copied day does little harm; many flatten the extremes.
    fix: Take the day from another source.
    source: Common practice

  temperature-spike:
    summary: The temperature jumps for one record, and then returns.
    let:
      rise: temp_air - previous(temp_air)
      fall: temp_air - following(temp_air)
      spike: max(min(rise, fall), min(-rise, -fall))
    require: spike < 15
    show: [temp_air, spike]
    columns: [temp_air]
    blame: witnesses
    why: >
      A weather front changes the temperature for hours, not for one record. One such value can set
      a design load.
    fix: Compute it from dew point and relative humidity, or estimate it from the hours around.
    recipe: auto
    source: Bound set from measured stations and typical years

  pressure-spike:
    summary: Pressure jumps for one record, and then returns.
    severity: warning
    let:
      rise: pressure - previous(pressure)
      fall: pressure - following(pressure)
      spike: max(min(rise, fall), min(-rise, -fall))
    require: spike < 3000
    show: [pressure, spike]
    columns: [pressure]
    why: Outside the eye of a storm, pressure moves by a few hundred Pa an hour at most.
    fix: Estimate it from the hours around.
    recipe: auto
    source: Bound set from measured stations and typical years

  sunlit-thermometer:
    summary: The dry bulb follows passing clouds far more closely than air can.
    severity: warning
    per: month
    let:
      # How a record stands out from those beside it, less how it did the day before.
      air_bend: 2 * temp_air - previous(temp_air) - following(temp_air)
      sun_bend: 2 * ghi - previous(ghi) - following(ghi)
      air: air_bend - yesterday(air_bend)
      sun: sun_bend - yesterday(sun_bend)
      warming: 100 * mean(air * sun) / mean(sun * sun)  # K for 100 W/m²
      correlation: mean(air * sun) / sqrt(mean(sun * sun) * mean(air * air))
    where: hours(abs(sun) > 100 and present(air)) > 50
    require: warming < 0.75 or correlation < 0.7
    show: [warming, correlation]
    columns: [temp_air]
    why: The thermometer is in the sun, or the fan of its screen has failed. Sunny hours read too warm.
    fix: Take the period from another source.
    source: Bound set from measured stations and typical years

  sticking-anemometer:
    summary: For a month the wind is either calm or strong, while other months have light wind.
    severity: warning
    per: month
    let:
      lightest: min(wind_speed, where=wind_speed > 0)
      calm: share(wind_speed == 0)
    where: hours(present(wind_speed)) > 15 * 24
    require: calm < 0.25 or lightest < 2.2 or min(wind_speed, where=wind_speed > 0, per=file) > 1.5
    show: [calm, lightest]
    columns: [wind_speed]
    why: A worn or iced bearing needs a strong wind to start. Infiltration is then too low.
    fix: Take the period from another source.
    source: Bound set from typical years
