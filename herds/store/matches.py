"""A person's word on which animal a loosely written ancestor is."""

from django.db import transaction

from herds.models import Herd, ParentMatch
from herds.pedigree.ids import parse
from herds.pedigree.matching import Decision


@transaction.atomic
def store_decision(herd: Herd, decision: Decision) -> ParentMatch:
    """A parent is one animal, so a confirmation replaces any earlier one, however that spelled him."""
    Herd.objects.select_for_update(no_key=True).values_list("pk").get(pk=herd.pk)
    parent, animal = parse(decision.text).stem, parse(decision.animal).stem
    for match in herd.matches.all():
        is_replaced = parse(match.animal).stem == animal or (match.accepted and decision.accepted)
        if parse(match.text).stem == parent and is_replaced:
            match.delete()
    return herd.matches.create(text=decision.text, animal=decision.animal, accepted=decision.accepted)
