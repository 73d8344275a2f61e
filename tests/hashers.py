from django.contrib.auth.hashers import PBKDF2PasswordHasher


class QuickHasher(PBKDF2PasswordHasher):
    """Fast, and still readable by a server that runs on the real settings."""

    iterations = 1
