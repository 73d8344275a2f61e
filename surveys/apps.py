from django.apps import AppConfig
from django.db.models.signals import pre_delete


class SurveysConfig(AppConfig):
    name = "surveys"

    def ready(self) -> None:
        pre_delete.connect(_forget_files, sender="accounts.User")


def _forget_files(**_: object) -> None:
    from surveys.importing.workflow import forget_everyone

    forget_everyone()
