from django.dispatch import Signal

# Sent with `response`, inside the transaction that stores it: a receiver's writes stand or fall with it.
response_submitted = Signal()
