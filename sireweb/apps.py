from importlib import import_module

from django.apps import AppConfig


class SiteConfig(AppConfig):
    name = "sireweb"

    def ready(self) -> None:
        # Not imported by the package itself, which the database-free commands load too.
        import_module("sireweb.celery")
