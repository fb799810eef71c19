version: 1
description: Each file against the other files of the run.

rules:
  unlike-neighbours:
    summary: Sunlight, temperature or wind is unlike that of the stations around.
    severity: warning
    per: file
    let:
      # A departure must pass its least size, and be so many times the neighbours' own spread.
      least_sunlight: 0.16
      least_kelvin: 3
      least_wind: 0.8
      spreads: 2
      odd_sunlight: >
        present(ghi_spread) and
        abs(log(ghi_over_neighbours)) > max(least_sunlight, spreads * ghi_spread)
      odd_temperature: >
        present(temp_spread) and
        abs(temp_above_neighbours) > max(least_kelvin, spreads * temp_spread)
      odd_wind: >
        present(wind_spread) and
        abs(log(wind_over_neighbours)) > max(least_wind, spreads * wind_spread)
    where: present(ghi_spread) or present(temp_spread) or present(wind_spread)
    require: not (odd_sunlight or odd_temperature or odd_wind)
    show: [neighbours]
    message:
      odd_sunlight: >
        GHI is {ghi_over_neighbours:.0%} of that at the nearest stations, which differ by
        {ghi_spread:.0%} among themselves.
      odd_temperature: >
        The dry bulb is {temp_above_neighbours:+.1f} K from that at the nearest stations, which
        differ by {temp_spread:.1f} K among themselves.
      odd_wind: >
        Wind speed is {wind_over_neighbours:.1f} times that at the nearest stations, which differ
        by {wind_spread:.0%} among themselves.
    why: >
      Climate changes slowly with distance, once elevation and latitude are allowed for. A file
      that stands out may have a wrong scale, elevation or position. It may also be for a summit,
      a coast or a sheltered valley.
    fix: Compare with another source. If the site is unusual, waive the finding with that reason.
    source: The buddy check of titanlib, MET Norway; bounds set from CSWD

  copied-data:
    summary: The same values stand under two sites.
    severity: warning
    per: file
    let: {fewest_days: 15}
    require: copied_days < fewest_days
    show: [copied_days]
    message: "{copied_values}"
    why: >
      Two stations never measure the same values for weeks. One file was filled or made from the
      other, or both come from one cell of a weather model.
    fix: Find out which site the values belong to, and fetch the other again.
    source: Five-day blocks of values, compared to a tenth of their unit
