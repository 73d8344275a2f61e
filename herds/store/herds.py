"""Which of a producer's herds an import is for."""

from itertools import count

from accounts.models import User
from herds.models import Herd
from herds.models.herd import FirstHerd

NAME_LENGTH = 150


def stored_herd(producer: User, herd: Herd | None, name: str = "") -> Herd | None:
    """The herd as it is now; none for a new one. Unless one is given: that of this name, or the first."""
    own = Herd.objects.filter(producer=producer).order_by("pk")
    if herd is None:
        return own.filter(name__iexact=name).first() or own.first()
    return own.get(pk=herd.pk) if herd.pk else None


def locked_herd(producer: User, herd: Herd | None, name: str = "") -> Herd:
    """That herd, made if need be and named, with other imports held back until the transaction ends."""
    User.objects.select_for_update(no_key=True).values_list("pk").get(pk=producer.pk)
    FirstHerd.forget(producer)
    found = stored_herd(producer, herd, name)
    herd = herd or found or Herd()
    if found:
        herd.refresh_from_db(from_queryset=Herd.objects.select_for_update(no_key=True))
        herd.name = name[:NAME_LENGTH] or herd.name
    else:
        herd.producer, herd.name = producer, free_name(producer, name or herd.name or str(producer))
    herd.save()
    return herd


def free_name(producer: User, name: str) -> str:
    """The name, numbered if another of the producer's herds has it."""
    taken = {herd.name.casefold() for herd in producer.herds.all()}
    names = (f"{name[: NAME_LENGTH - 5]} {n}" if n > 1 else name[:NAME_LENGTH] for n in count(1))
    return next(name for name in names if name.casefold() not in taken)
