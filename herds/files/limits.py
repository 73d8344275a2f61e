"""How much the readers take."""

MEGABYTE = 1_000_000

FILE_BYTES = 300 * MEGABYTE
UNPACKED_BYTES = 600 * MEGABYTE  # everything in one zip or workbook
ZIP_MEMBERS = 200
ROWS = 5_000_000  # of a pedigree or an inbreeding table
LISTED_ANIMALS = 500_000  # rows of a herd, a bull list or a price list
SHEET_CELLS = 30_000_000  # filled rows by used columns
# A sheet's table may be this much larger than what the file spells out, by its blanks and repeats.
SPARE_CELLS = 1_000_000
CELLS_FOR_ONE_WRITTEN = 200
INBREEDING_PAIRS = 50_000_000
ID_LENGTH = 64
NAME_LENGTH = 200
LISTED_NOTICES = 100  # faults or warnings spelled out; the rest are counted
