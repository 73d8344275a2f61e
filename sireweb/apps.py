from importlib import import_module

from django.apps import AppConfig, apps
from django.db.models.signals import post_migrate
from django.utils import translation

from wording import language


class SiteConfig(AppConfig):
    name = "sireweb"

    def ready(self) -> None:
        language.use(translation)
        # Not imported by the package itself, which the database-free commands load too.
        import_module("sireweb.celery")
        from sireweb import old_uploads

        post_migrate.connect(old_uploads.after_migrating, sender=apps.get_app_config("herds"))
