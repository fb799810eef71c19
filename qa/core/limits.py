"""Limits on all inputs. Each is far above real use; the manual lists them."""

MEGABYTE = 1_000_000

FILE_BYTES = 1000 * MEGABYTE  # ten years of minutes take a third of this
LINE_BYTES = 10 * MEGABYTE  # a year of PVGIS in JSON is one line of 1.3 MB
LINES = 20_000_000
EXPANSION = 200  # unpacked size / packed size; about 6 for weather data
EXPANSION_FROM_BYTES = 50 * MEGABYTE  # EXPANSION does not apply to smaller files
ARCHIVE_DEPTH = 3  # of archives within an archive
COLUMNS = 16_384  # as in Excel
CONVERTED_YEARS = 200
WORKER_WAIT = 30.0  # seconds for which a Dask cluster may have no worker, by default
SIMULATION_SECONDS = 6 * 3600  # for one run of EnergyPlus
RECORDS_AT_A_TIME = 530_000  # a year of minutes; a longer series is split into parts
RECORDS_IN_A_PART = 265_000  # of a longer series

CONFIG_BYTES = MEGABYTE
CONFIG_VALUES = 100_000  # aliases can make a small file expand without end
CONFIG_VALUE_CHARACTERS = 20_000
CONFIG_DEPTH = 20
RECIPE_STEPS = 200

EXPRESSION_CHARACTERS = 2000
EXPRESSION_DEPTH = 50  # counted through the names of `let`
RULE_TERMS = 2000  # numbers, names and operations
RULES = 1000
RULE_SET_TERMS = 50_000
