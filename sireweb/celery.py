"""The Celery application: `celery -A sireweb worker` finds it here."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "sireweb.settings")

app = Celery("sireweb")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
# Tasks are sent from the web server's threads too, and Celery's current app is per thread.
app.set_default()
