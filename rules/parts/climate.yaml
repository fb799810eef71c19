version: 1
description: Weather that is possible somewhere, but unlike that of its place.

rules:
  unlike-climate:
    summary: The weather is unlike the climate of this place.
    severity: warning
    per: file
    let:
      # A score is a departure in units of the fitted spread; see docs/climate.md. The limits were
      # chosen on published years, and give the rates in docs/validation.md.
      score_limit: 4
      # Too little sunlight is the most common fault, so it is allowed the most false alarms.
      low_ghi_score_limit: 2.3
      # Clouds hardly dim the clearest hours, so where those are low too, less is enough.
      low_peaks_score_limit: 4.5
      least_ghi_factor_with_low_peaks: 1.12
      run_score_limit: 6
      # Calm months vary widely as a ratio, and windy months do not.
      high_wind_run_score_limit: 4.5
      low_wind_run_score_limit: 7.5
      # The spreads are mostly those of typical years. Single months of real years vary more.
      short_series_allowance: 2.5 * (12 - climate_months) / 11
      # Smaller departures occur between sound files of one site. In K, or as factors.
      least_kelvin: 2.9
      least_dew_kelvin: 4.5
      least_range_factor: 1.8
      least_ghi_factor: 1.19
      least_wind_factor: 2.5
      least_ghi_run_factor: 1.7
      least_wind_run_factor: 1.5
      # Beyond these, no year at the place could be so.
      reversed_correlation: -0.6
      error_score_limit: 10
      error_kelvin: 12
      error_ghi_factor: 2
      error_ghi_months: 6
      # In m, and as a share. The error of a sound file's temperature is worth about as much.
      elevation_margin: 300
      pressure_margin: 0.03

      limit: score_limit + short_series_allowance
      ghi_limit: (low_ghi_score_limit if climate_ghi < 0 else score_limit) + short_series_allowance
      ghi_factor: exp(abs(log(1 + climate_ghi)))
      seasons_reversed: climate_seasons_score < -run_score_limit and climate_seasons < reversed_correlation
      air_differs: abs(climate_temp_air_score) > limit and abs(climate_temp_air) > least_kelvin
      dew_differs: abs(climate_temp_dew_score) > limit and abs(climate_temp_dew) > least_dew_kelvin
      peaks_low: climate_ghi < 0 and climate_ghi_peaks_score < -low_peaks_score_limit - short_series_allowance
      ghi_differs: >
        present(climate_ghi)
        and (abs(climate_ghi_score) > ghi_limit and ghi_factor > least_ghi_factor
        or peaks_low and ghi_factor > least_ghi_factor_with_low_peaks)
      range_differs: >
        abs(climate_daily_range_score) > limit
        and abs(log(1 + climate_daily_range)) > log(least_range_factor)
      wind_differs: >
        abs(climate_wind_speed_score) > limit
        and abs(log(1 + climate_wind_speed)) > log(least_wind_factor)
      air_run: >
        abs(climate_temp_air_run_score) > run_score_limit
        and abs(climate_temp_air_run) > least_kelvin and not seasons_reversed
      dew_run: >
        abs(climate_temp_dew_run_score) > run_score_limit
        and abs(climate_temp_dew_run) > least_dew_kelvin and not seasons_reversed
      range_run: >
        abs(climate_daily_range_run_score) > run_score_limit
        and abs(log(1 + climate_daily_range_run)) > log(least_range_factor)
      ghi_run: >
        abs(climate_ghi_run_score) > run_score_limit
        and abs(log(1 + climate_ghi_run)) > log(least_ghi_run_factor)
      wind_run: >
        not -low_wind_run_score_limit <= climate_wind_speed_run_score <= high_wind_run_score_limit
        and abs(log(1 + climate_wind_speed_run)) > log(least_wind_run_factor)

      # A constant pressure was computed from the elevation, and so does not confirm it.
      elevation_confirmed: >
        count(present(pressure)) > 0 and max(pressure) > min(pressure)
        and abs(median(pressure) / standard_pressure - 1) < pressure_margin
        and lowest_land - elevation_margin < elevation < highest_land + elevation_margin
      elevation_may_explain: >
        air_differs and not elevation_confirmed
        and lowest_land - elevation_margin < climate_elevation < highest_land + elevation_margin
    where: climate_months > 0
    require: >
      not (seasons_reversed or air_differs or dew_differs or range_differs or ghi_differs
      or wind_differs or air_run or dew_run or range_run or ghi_run or wind_run)
    error_where: >
      seasons_reversed
      or abs(climate_temp_air_score) > error_score_limit and abs(climate_temp_air) > error_kelvin
      and not elevation_may_explain
      or abs(climate_ghi_score) > error_score_limit and ghi_factor > error_ghi_factor
      and climate_months >= error_ghi_months
    show: [climate_temp_air, climate_daily_range, climate_temp_dew, climate_ghi, climate_wind_speed]
    message:
      seasons_reversed: "The seasons are reversed: the air is warmest in the months that are usually the coldest here."
      air_differs: "{unusual_temp_air}"
      elevation_may_explain: >
        It would be usual at about {climate_elevation:,.0f} m, so the stated elevation,
        {elevation:,.0f} m, may be wrong.
      air_run: "{unusual_temp_air_run}"
      range_differs: "{unusual_daily_range}"
      range_run: "{unusual_daily_range_run}"
      dew_differs: "{unusual_temp_dew}"
      dew_run: "{unusual_temp_dew_run}"
      ghi_differs: "{unusual_ghi}"
      ghi_run: "{unusual_ghi_run}"
      wind_differs: "{unusual_wind_speed}"
      wind_run: "{unusual_wind_speed_run}"
    columns: [temp_air, temp_dew, ghi, wind_speed]
    why: >
      The values may agree with each other and still be from another place or season, from a
      sensor that reads low, or in a wrong unit. Files for a future climate or a city centre differ
      on purpose, and so does an extreme year. It is an error where no year at this place could be
      so, as with reversed seasons.
    fix: >
      Check the site, the elevation and the source, or compare with another file. No repair scales
      values toward the climate. If the file differs on purpose, ignore this rule.
    source: weather-qa's own fit to MERRA-2, ERA5, GLDAS and stations (docs/climate.md)
