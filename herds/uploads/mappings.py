"""Which column is which, remembered for the next file with the same headings."""

from django.db.models import F, Q

from herds.models import ColumnMapping, Upload


def remembered(upload: Upload) -> dict[str, dict[str, str]]:
    """By signature: the farm's own mappings, over the admins'."""
    usable = ColumnMapping.objects.filter(Q(producer=None) | Q(producer=upload.producer), kind=upload.kind)
    return dict(usable.order_by(F("producer").asc(nulls_first=True)).values_list("signature", "headings"))


def remember(upload: Upload) -> None:
    """Only an admin's choice is shared, and not where it may have come from the farm's own."""
    known = remembered(upload)
    own = ColumnMapping.objects.filter(producer=upload.producer, kind=upload.kind)
    by_admin = upload.uploader is not None and upload.uploader.is_admin
    for signature, headings in upload.choices.get("mappings", {}).items():
        if known.get(signature) != headings:
            shared = by_admin and not own.filter(signature=signature).exists()
            ColumnMapping.objects.update_or_create(
                {"headings": headings},
                producer=None if shared else upload.producer,
                kind=upload.kind,
                signature=signature,
            )
