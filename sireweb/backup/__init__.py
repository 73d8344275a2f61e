"""A backup is a zip of one SQLite database and the uploads, whichever database the site uses.

Django's own migrations therefore bring an old backup up to date before it is copied in.
"""
