"""A backup is a zip of one SQLite database, whichever database the site uses.

Django's own migrations therefore bring an old backup up to date before it is copied in. In format 1 the
uploaded files lie beside the database; from format 2 on they are in it.
"""
