"""So many requests a minute for each token. The library's throttles count in the cache, whose files lose
counts when two processes write at once."""

from datetime import timedelta
from math import ceil

from django.conf import settings
from django.db import DatabaseError
from django.db.models import F
from django.utils import timezone

from jobs import disk
from sireweb.rest.models import Token

MINUTE = timedelta(minutes=1)


def wait(token: Token) -> int:
    """Count a request. Gives the seconds until the token may ask again, or 0 if this one may go on."""
    now = timezone.now()
    began = token.minute_began
    if began and now - MINUTE < began <= now and token.requests >= settings.API_RATE:
        return ceil((began + MINUTE - now).total_seconds())  # a flood costs no writes
    row = Token.objects.filter(pk=token.pk)
    try:
        if row.filter(
            minute_began__range=(now - MINUTE, now + MINUTE), requests__lt=settings.API_RATE
        ).update(requests=F("requests") + 1):
            return 0
        # Either this request begins a minute, or another has just done so.
        row.exclude(minute_began__range=(now - MINUTE, now + MINUTE)).update(minute_began=now, requests=0)
        counted = row.filter(requests__lt=settings.API_RATE).update(requests=F("requests") + 1)
    except DatabaseError as error:
        if disk.is_to_blame(error):
            return 0  # the plan can still be read
        raise
    return 0 if counted else MINUTE.seconds
