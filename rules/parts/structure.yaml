version: 1
description: The calendar, and the form of the file.

rules:
  calendar-gap:
    summary: Records are absent from the series.
    let: {between_periods: stated_periods > 1 and starts_period == 1 and gap_before % 24 == 0}
    require: gap_before == 0 or (is_epw == 1 and between_periods)
    show: [gap_before]
    why: >
      EnergyPlus counts rows. If hours are absent it stops. If whole days are absent it takes
      later days for others, and may then fail to find the last.
    fix: Add the rows, and fill them if the gap is short.
    recipe: auto
    source: EnergyPlus's weather reader

  duplicate-record:
    summary: A time occurs more than once.
    require: duplicate == 0
    show: []
    why: >
      EnergyPlus counts rows. If the row puts the hours out of sequence it stops; a doubled day it
      simulates twice. A doubled hour often marks the end of daylight-saving time.
    fix: Keep the row with the most values; or, if the second fills a gap, correct its date.
    recipe: auto
    source: EnergyPlus's weather reader

  out-of-order:
    summary: A record is earlier than the one above it.
    require: steps_back == 0
    show: []
    why: EnergyPlus reads rows in turn. It takes them for other days, or stops if the hours are out of sequence.
    fix: Sort the rows.
    recipe: auto
    source: EnergyPlus's weather reader

  cut-short:
    summary: The records do not reach the start or the end of the stated period.
    per: file
    require: absent_hours_at_start + absent_hours_at_end == 0
    message: >
      {absent_hours_at_start:,.0f} hours are absent at the start of the stated period, and
      {absent_hours_at_end:,.0f} at its end.
    why: A run that needs the absent hours cannot finish, or gets the weather of other days. Most often a download broke off.
    fix: Get the whole file. If it is meant as a part of a year, say so in DATA PERIODS.
    recipe: auto
    source: EnergyPlus's weather reader

  header-field:
    summary: A field of the header stops EnergyPlus.
    per: file
    require: fatal_header_fields == 0
    message: EnergyPlus stops. {fatal_header_fields_listed}
    form: [fatal_header_fields]
    explains: [header-period, records-per-hour]
    why: >
      EnergyPlus splits a header line at every comma and relies on each count. It needs dates as
      month/day and weekdays as full English names.
    fix: >
      Write the same meaning in the form that EnergyPlus reads. A holiday or typical period without
      a readable date is removed.
    recipe: auto
    source: EnergyPlus's weather reader

  header-misread:
    summary: EnergyPlus misreads a field of the header.
    per: file
    require: misread_header_fields == 0
    message: EnergyPlus does not read the header as it is meant. {misread_header_fields_listed}
    form: [misread_header_fields]
    explains: [header-period]
    why: >
      It takes a number that it cannot read as 0, and drops or moves a date. The run then has
      another site, ground temperature or calendar, and some run periods fail.
    fix: Write the same meaning in the form that EnergyPlus reads.
    recipe: auto
    source: EnergyPlus's weather reader

  header-period:
    summary: DATA PERIODS is unreadable, or leaves out days that the file has.
    per: file
    require: stated_periods > 0 and unstated_days == 0
    form: [stated_periods, unstated_days]
    why: EnergyPlus runs only within the stated periods.
    fix: State the period of the records.
    recipe: auto
    source: EnergyPlus's weather reader

  records-per-hour:
    summary: DATA PERIODS states another number of records an hour than the file has.
    per: file
    require: abs(stated_records_per_hour * interval - 1) < 0.001
    form: [stated_records_per_hour]
    why: EnergyPlus follows the header, finds an hour out of sequence, and stops.
    fix: State the true number.
    recipe: auto
    source: EnergyPlus's weather reader

  header-lines:
    summary: The header does not have its eight lines in their order.
    per: file
    require: misplaced_header_lines == 0
    form: [misplaced_header_lines]
    why: >
      Readers count eight lines. EnergyPlus skips one that has another keyword, and cannot run
      unless DATA PERIODS is line 8 and the records follow it.
    fix: Put the lines in order, and add empty ones for those that are absent.
    recipe: auto
    source: EnergyPlus, Auxiliary Programs

  header-case:
    summary: A keyword of the header is not in capitals.
    per: file
    require: miscased_keywords == 0
    form: [miscased_keywords]
    why: EnergyPlus skips such a line without a message. Without LOCATION it simulates another place, and without DATA PERIODS it cannot run.
    fix: Write the keyword in capitals.
    recipe: auto
    source: EnergyPlus's weather reader

  text-encoding:
    summary: The file is in UTF-16 or UTF-32, which Windows calls Unicode.
    per: file
    require: wide_encoding == 0
    form: [wide_encoding]
    why: EnergyPlus cannot read it, and stops.
    fix: Write it as UTF-8.
    recipe: auto
    source: EnergyPlus's weather reader

  spreadsheet-dialect:
    summary: The file has semicolons, tabs, decimal commas, quoted fields or old Mac line ends.
    per: file
    require: foreign_dialect == 0
    form: [foreign_dialect]
    why: A spreadsheet saves files so. EnergyPlus reads only commas, points and bare numbers.
    fix: Write the same values in the plain form.
    recipe: auto
    source: EnergyPlus's weather reader

  byte-order-mark:
    summary: The file starts with a byte-order mark.
    per: file
    require: byte_order_mark == 0
    form: [byte_order_mark]
    why: EnergyPlus and other readers then miss the LOCATION line.
    fix: Remove the mark.
    recipe: auto
    source: EnergyPlus's weather reader

  blank-line:
    summary: There is a blank line among the records.
    require: blank_lines == 0
    form: [blank_lines]
    why: >
      EnergyPlus cannot read past it. If the line is empty and stands between two days of a whole
      year, it silently starts again at the first record.
    fix: Remove the line.
    recipe: auto
    source: EnergyPlus's weather reader

  hour-from-zero:
    summary: Hours are counted from 0, not from 1 to 24.
    per: file
    require: max(hour_miscounted) == 0
    form: [hour_miscounted]
    why: EnergyPlus stops at hour 0.
    fix: Number the hours from 1. If the stamps were ends of hours, time-offset will say so.
    recipe: auto
    source: EnergyPlus's weather reader

  day-of-year:
    summary: The day field holds the day of the year, not the day of the month.
    per: file
    require: max(day_miscounted) == 0
    form: [day_miscounted]
    why: EnergyPlus stops at the first day that its month does not have.
    fix: Write the day of the month.
    recipe: auto
    source: EnergyPlus's weather reader

  empty-rows:
    summary: Lines of commas alone follow the last record.
    severity: warning
    per: file
    require: empty_rows == 0
    form: [empty_rows]
    why: A spreadsheet leaves them. OpenStudio, ladybug, pvlib and SAM take them for records, and refuse the file.
    fix: Remove the lines.
    recipe: auto
    source: Common practice

  unparsable-row:
    summary: A field that EnergyPlus must parse is empty, absent, or not a plain number.
    require: unparsable_fields == 0
    message: EnergyPlus stops. {unparsable_fields_listed}
    form: [unparsable_fields]
    why: >
      EnergyPlus takes no plus sign, tab, unit or word, no space after a number up to field 26, and
      no decimals in the date or hour.
    fix: Write the same number in plain form, or the field's missing code.
    recipe: auto
    source: EnergyPlus's weather reader

  misread-row:
    summary: EnergyPlus takes a wrong value from a row.
    require: misread_fields == 0
    message: EnergyPlus misreads a row. {misread_fields_listed}
    form: [misread_fields]
    why: >
      It does not take NaN as missing, and computes with it if it uses the field. In a row of 27
      fields it reads the first values again as the last.
    fix: Write the missing codes.
    recipe: auto
    source: EnergyPlus's weather reader

  short-rows:
    summary: Rows have fewer than 35 fields.
    severity: warning
    per: file
    let: {fewest: min(fields)}
    require: fewest >= 35
    message: Rows end at field {fewest:.0f} of 35.
    form: [fields]
    why: EnergyPlus reads the older form of 32 fields, but pvlib refuses it.
    fix: Pad the rows with missing codes.
    recipe: auto
    source: EnergyPlus, Auxiliary Programs

  leap-day-flag:
    summary: The file has a 29 February, but its leap-year flag is No, so EnergyPlus skips it.
    severity: warning
    per: file
    where: count(month == 2 and day == 29) > 0
    require: stated_leap_year == 1
    form: [stated_leap_year]
    why: A run for a leap year loses a day, and every later day of the week is off by one.
    fix: Set the flag to Yes.
    recipe: auto
    source: EnergyPlus's weather reader

  other-readers:
    summary: EnergyPlus reads this form, but OpenStudio, ladybug, pvlib or SAM refuses it.
    severity: note
    per: file
    require: other_refusals == 0
    message: "{other_refusals_listed}"
    why: These tools have readers of their own, which accept fewer spellings.
    fix: Edit the line, if the file is for that tool.
    source: The readers of OpenStudio 3.11, ladybug-core 0.45, pvlib and PySAM 7.1

  start-weekday:
    summary: DATA PERIODS starts on another weekday than the file's actual year does.
    severity: note
    per: file
    require: weekday_error == 0
    why: >
      A simulation that takes its weekdays from the file gives the weather of working days to
      weekends. That matters when it is compared with metered data.
    fix: Correct the weekday, or give the year in the simulation's run period.
    source: The calendar

  distant-zone:
    summary: The time zone is far from the longitude's own.
    severity: note
    per: file
    let: {hours_apart: abs((utc_offset - longitude / 15 + 12) % 24 - 12)}
    require: hours_apart < 2
    message: The zone is {hours_apart:.1f} hours from the longitude's own; EnergyPlus will remark on it.
    why: >
      That is right where a country keeps one zone, as China does. The rule time-offset tests
      whether the radiation fits the zone.
    fix: None, unless time-offset fails.
    source: EnergyPlus's weather reader
