"""Station tables: delimited text with a time column and a column for each quantity."""

from qa.formats.table.reader import read_table
from qa.formats.table.sites import SITE_TABLES, site_table_in

__all__ = ["SITE_TABLES", "read_table", "site_table_in"]
