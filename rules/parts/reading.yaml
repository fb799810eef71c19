version: 1
description: What the reading of a table left out.

rules:
  irradiance-not-read:
    summary: The table seems to hold irradiance, but no column was read as GHI.
    severity: warning
    per: file
    require: unread_irradiance_columns == 0
    message: "No GHI was read, so none was checked. {unread_irradiance}"
    why: >
      The rules for sunlight then test nothing, and an EPW made from the table has no sun.
      Irradiance on a tilted plane cannot stand in for GHI.
    fix: >
      Name the column with --column ghi=HEADING. To check the air alone, give --column ghi= with
      no heading.
    source: weather-qa's own method (docs/tables.md)
