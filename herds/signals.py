from django.dispatch import Signal

# Sent with `herd`, inside the transaction that imports the upload which made it.
herd_added = Signal()
