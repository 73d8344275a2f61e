from collections.abc import Sequence
from itertools import count
from typing import Any, ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.db import models
from django.db.models.functions import Lower
from django.utils import timezone
from django.utils.text import slugify
from django.utils.translation import gettext_lazy, pgettext_lazy

from wording import restored


class Role(models.TextChoices):
    PRODUCER = "producer", gettext_lazy("Producer")
    AGENT = "agent", gettext_lazy("Extension agent")
    ADMIN = "admin", gettext_lazy("Admin")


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
        gettext_lazy("username"),
        max_length=150,
        unique=True,
        validators=[UnicodeUsernameValidator()],
        help_text=gettext_lazy("What they type to sign in, with no spaces."),
    )
    name = models.CharField(
        gettext_lazy("name"), max_length=150, blank=True, help_text=gettext_lazy("The person or the farm.")
    )
    email = models.EmailField(gettext_lazy("e-mail"), blank=True)
    language = models.CharField(max_length=10, blank=True)  # "" until they choose one
    role = models.CharField(gettext_lazy("role"), max_length=10, choices=Role, default=Role.PRODUCER)
    agents = models.ManyToManyField(
        "self", symmetrical=False, related_name="producers", blank=True, limit_choices_to={"role": Role.AGENT}
    )
    is_active = models.BooleanField(gettext_lazy("may sign in"), default=True)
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
                violation_error_message=gettext_lazy("Someone already has this username."),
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
        UPLOAD = "upload", pgettext_lazy("kind of log entry", "Upload")
        APPROVAL = "approval", gettext_lazy("Approval")
        PEOPLE = "people", gettext_lazy("People and roles")
        DATA = "data", gettext_lazy("Data changed, exported or erased")

    at = models.DateTimeField(default=timezone.now)
    action = models.CharField(max_length=10, choices=Action)
    actor = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    about = models.ForeignKey(User, models.SET_NULL, null=True, related_name="log_entries")
    text = models.TextField()  # in English, for searching; pages show `words`
    message = models.JSONField(null=True, blank=True)  # the same as a stored message

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.text

    @property
    def words(self) -> str:
        return restored(self.message) or self.text
