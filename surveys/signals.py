from django.dispatch import Signal

# Sent with `response`, inside the transaction that stores it: a receiver's writes stand or fall with it.
# An import sends it after its responses are stored, and may send it twice, so a receiver must bear repeats.
response_submitted = Signal()
