"""What the `date` filter gives for a day in words. Spanish has "5 de mayo de 2026" under the same names."""

DATE_FORMAT = "j F Y"
MONTH_DAY_FORMAT = "j F"
