from django.db import models


class SireSummary(models.Model):
    name = models.CharField(max_length=150)

    def __str__(self) -> str:
        return self.name

    def trait_names(self) -> list[str]:
        return []
