from django.db import models

from accounts.models import User


class Herd(models.Model):
    producer = models.OneToOneField(User, models.CASCADE, related_name="herd")
    name = models.CharField(max_length=150)

    def __str__(self) -> str:
        return self.name
