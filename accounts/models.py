from collections.abc import Sequence
from itertools import count
from typing import Any, ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.db import models
from django.db.models.functions import Lower
from django.utils import timezone
from django.utils.text import slugify


class Role(models.TextChoices):
    PRODUCER = "producer", "Producer"
    AGENT = "agent", "Extension agent"
    ADMIN = "admin", "Admin"


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        # Phones capitalise the first letter.
        return self.get(username__iexact=username)

    def create_user(self, username: str, password: str | None = None, **fields: Any) -> "User":
        user = self.model(username=username, **fields)
        user.set_password(password)
        user.save()
        return user

    def create_superuser(self, username: str, password: str | None = None, **fields: Any) -> "User":
        return self.create_user(username, password, role=Role.ADMIN, **fields)

    def free_username(self, name: str) -> str:
        return self.free_usernames([name])[0]

    def free_usernames(self, names: Sequence[str]) -> list[str]:
        stems = [slugify(name)[:100] or "producer" for name in names]
        rivals = self.filter(username__istartswith=stems[0]) if len(stems) == 1 else self.order_by()
        taken = {name.lower() for name in rivals.values_list("username", flat=True)}
        counters = {stem: count(1) for stem in stems}
        usernames = []
        for stem in stems:
            candidates = (f"{stem}-{n}" if n > 1 else stem for n in counters[stem])
            usernames.append(next(candidate for candidate in candidates if candidate not in taken))
            taken.add(usernames[-1])
        return usernames


class User(AbstractBaseUser):
    username = models.CharField(
        max_length=150,
        unique=True,
        validators=[UnicodeUsernameValidator()],
        help_text="What they type to sign in, with no spaces.",
    )
    name = models.CharField(max_length=150, blank=True, help_text="The person or the farm.")
    email = models.EmailField("e-mail", blank=True)
    role = models.CharField(max_length=10, choices=Role, default=Role.PRODUCER)
    agents = models.ManyToManyField(
        "self", symmetrical=False, related_name="producers", blank=True, limit_choices_to={"role": Role.AGENT}
    )
    is_active = models.BooleanField("may sign in", default=True)
    created_at = models.DateTimeField(default=timezone.now, editable=False)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = "username"
    EMAIL_FIELD = "email"

    class Meta:
        ordering = [Lower("name"), "username"]
        constraints = [
            models.UniqueConstraint(
                Lower("username"),
                name="username_unique_in_any_case",
                violation_error_message="Someone already has this username.",
            )
        ]

    def __str__(self) -> str:
        return self.name or self.username

    @staticmethod
    def matching(search: str, through: str = "") -> models.Q:
        lookups = [
            (f"{through}{field}__icontains", search.strip()) for field in ("name", "username", "email")
        ]
        return models.Q(*lookups, _connector=models.Q.OR)

    @property
    def is_producer(self) -> bool:
        return self.role == Role.PRODUCER

    @property
    def is_admin(self) -> bool:
        return self.role == Role.ADMIN


class LogEntry(models.Model):
    """Who did what. The text outlives the people in it, unless they are erased."""

    class Action(models.TextChoices):
        UPLOAD = "upload", "Upload"
        APPROVAL = "approval", "Approval"
        PEOPLE = "people", "People and roles"
        DATA = "data", "Data changed, exported or erased"

    at = models.DateTimeField(default=timezone.now)
    action = models.CharField(max_length=10, choices=Action)
    actor = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    about = models.ForeignKey(User, models.SET_NULL, null=True, related_name="log_entries")
    text = models.TextField()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.text
