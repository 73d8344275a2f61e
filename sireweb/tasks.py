from django.contrib.sessions.backends.db import SessionStore
from django.dispatch import receiver

from jobs import chores
from sireweb import traces


@receiver(chores.due)
def _clear_old(**_: object) -> None:
    SessionStore.clear_expired()
    traces.remove()
