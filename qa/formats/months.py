"""The first three letters of the months in the languages of Western Europe."""

from qa.core.calendar import MONTH_NAMES

# A spreadsheet turns 12/31 into 31-Dec, with the month's name in its own language.
MONTH_NUMBERS = {name: month for month, name in enumerate(MONTH_NAMES, start=1)} | {
    "Ene": 1,
    "Gen": 1,
    "Fév": 2,
    "Fev": 2,
    "Mär": 3,
    "Mrz": 3,
    "Abr": 4,
    "Avr": 4,
    "Mai": 5,
    "Ago": 8,
    "Aoû": 8,
    "Set": 9,
    "Okt": 10,
    "Ott": 10,
    "Out": 10,
    "Dez": 12,
    "Déc": 12,
    "Dic": 12,
}
