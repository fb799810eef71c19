version: 1
description: Columns, or stretches of them, in the wrong unit or scale.

rules:
  temperature-unit:
    summary: Temperatures are not in °C.
    per: file
    let:
      # The hottest month measured anywhere has a mean of 42 °C.
      warmest_month: max(median(temp_air, per=month))
      # In a short series, one spike would be the 99th percentile.
      highest_dew: p99(temp_dew) if hours(present(temp_dew)) > 30 * 24 else median(temp_dew)
    diagnosis: temperature_unit
    require: max(diagnosed_temperature_unit) == 0 and highest(warmest_month - 45, highest_dew - 38) <= 0
    columns: [temp_air, temp_dew]
    explains:
      [temperature-range, dew-point-range, temperature-spike, humidity-mismatch, dew-above-air,
       infrared-implausible, unexplained-contradiction, plateau, level-step, unlike-climate]
    why: Such values are Kelvin, Fahrenheit or tenths of a degree.
    fix: Convert them, if only one unit gives possible values. For a table, give --unit.
    recipe: auto
    source: Climatological records

  pressure-unit:
    summary: Pressure is not in Pa.
    per: file
    let: {usual: median(pressure)}
    diagnosis: pressure_unit
    require: max(diagnosed_pressure_unit) == 0 and 0.3 < usual / standard_pressure < 3
    message: Pressure is about {usual:,.0f}, so it is not in Pa.
    columns: [pressure]
    explains: [pressure-range, pressure-elevation]
    why: EnergyPlus replaces every such value with a standard one.
    fix: Convert it from hPa, kPa or whichever unit fits the elevation.
    recipe: auto
    source: The standard atmosphere

  humidity-unit:
    summary: Relative humidity is not a percentage.
    per: file
    where: max(relative_humidity) > 0
    diagnosis: humidity_unit
    require: max(diagnosed_humidity_unit) == 0 and p99(relative_humidity) > 1.1
    columns: [relative_humidity]
    explains: [humidity-mismatch]
    why: EnergyPlus takes moisture from this column, and would simulate air with almost no moisture.
    fix: Convert it, if only one unit gives possible values.
    recipe: auto
    source: EnergyPlus, Auxiliary Programs

  running-total:
    summary: Sunlight or rain is a running total, which rises all day and stays into the night.
    per: file
    let:
      rise: ghi - previous(ghi)
      both_lit: ghi > 0 and previous(ghi) > 0
      rises_and_falls: >
        share(rise < 0, where=both_lit) > 0.05
        or share(rise > 0, where=both_lit and zenith < 80) < 0.5
        or share(ghi > 0, where=min_zenith > 95) < 0.2
    diagnosis: running_total
    where: hours(both_lit) >= 24 or count(liquid_precipitation_depth > 0) > 0 or max(diagnosed_running_total) > 0
    require: max(diagnosed_running_total) == 0 and (hours(both_lit) < 24 or rises_and_falls)
    columns: [ghi, dni, dhi]
    explains:
      [irradiance-unit, time-offset, sun-at-night, ghi-limit, kt-limit, rare-irradiance,
       stuck-sunlight, stuck-value, monthly-total, annual-total, unlike-climate]
    why: Many loggers add up the day's energy or rain. Each value then counts all the hours before it.
    fix: Take the difference from each record to the next.
    recipe: auto
    source: Common practice

  irradiance-unit:
    summary: Irradiance is too high or too low to be in W/m².
    per: file
    let:
      lit: total(ghi_extra, per=day) > 1000 and total(ghi, per=day) > 0
      daily_kt: total(ghi, per=day) / total(ghi_extra, per=day)
      brightest: max(daily_kt, where=lit)
      # In a short series, a few bad days are a large share and a dull spell may be all of it.
      is_short: hours(lit) < 30 * 24
      is_plausible: >
        share(daily_kt > 1, where=lit) < (0.5 if is_short else 0.1)
        and brightest > (0.02 if is_short else 0.3)
    diagnosis: irradiance_unit
    where: count(lit) > 0 or max(diagnosed_irradiance_unit) > 0
    # A tilted sensor can get more than a level plane above the atmosphere does.
    require: max(diagnosed_irradiance_unit) == 0 and (is_plausible or max(diagnosed_tilt) > 0)
    message: The brightest day has {brightest:.3f} times the sunlight above the atmosphere; check the unit.
    columns: [ghi, dni, dhi]
    explains:
      [ghi-limit, dni-limit, dhi-limit, kt-limit, rare-irradiance, near-zero-daily-total, closure,
       sun-at-night, bright-but-diffuse, below-rayleigh, igawa-bounds, monthly-total, annual-total,
       ghi-ceiling, dni-ceiling, unexplained-contradiction, unlike-climate]
    why: >
      A clear day gets 60 to 85% of the sunlight above the atmosphere, and every site has some
      bright days. The usual mistakes are kJ/m², MJ/m² and Wh/m² for a part of an hour.
    fix: Convert it, if only one unit gives possible values.
    recipe: auto
    source: Measured stations

  wind-unit:
    summary: Wind speed is not in m/s, or its direction is not in degrees.
    per: day
    diagnosis: wind_unit
    require: diagnosed_wind_unit == 0
    why: >
      Infiltration and heat loss grow with the speed, and natural ventilation needs the direction.
    fix: Convert it, where the steps between its values prove the unit.
    recipe: auto
    source: weather-qa's own method (docs/diagnosis.md)

  column-unit:
    summary: Infrared, illuminance, sky cover or albedo is in another unit.
    severity: warning
    per: day
    diagnosis: other_unit
    require: diagnosed_other_unit == 0
    why: >
      EnergyPlus takes the temperature of the sky from infrared or cover. Other tools read the rest.
    fix: Convert it, if only one unit gives possible values.
    recipe: auto
    source: weather-qa's own method (docs/diagnosis.md)
