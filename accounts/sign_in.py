"""Signing in and out, and passwords: Django's views, with this site's pages and rules."""

from collections.abc import Mapping
from typing import Any

from axes.utils import reset
from django.contrib.auth import logout
from django.contrib.auth import views as auth
from django.contrib.auth.forms import AuthenticationForm, SetPasswordForm
from django.contrib.auth.tokens import default_token_generator
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpRequest, HttpResponse
from django.urls import reverse, reverse_lazy
from django.utils.encoding import force_bytes
from django.utils.http import urlsafe_base64_encode

from accounts.models import User
from wording import Sentence, Severity

NO_MATCH = Sentence(
    "accounts.no_match", Severity.ERROR, "That username and password do not match. Check them and try again."
)
PASSWORD_SET = Sentence("accounts.password_set", Severity.NOTE, "Your password is set. Sign in with it.")
PASSWORD_CHANGED = Sentence("accounts.password_changed", Severity.NOTE, "Your password is changed.")


def attempted_username(request: HttpRequest, credentials: Mapping[str, str] | None) -> str:
    """The name that failed sign-ins are counted under, so a change of case buys no more tries."""
    return _counted_name((credentials or request.POST).get("username", ""))


def end_pause(user: User) -> None:
    """A new password makes the failed tries at the old one meaningless."""
    reset(username=_counted_name(user.username))


def _counted_name(username: str) -> str:
    return User.normalize_username(username).strip().upper().lower()


def password_path(user: User) -> str:
    uid = urlsafe_base64_encode(force_bytes(user.pk))
    return reverse("accounts:choose_password", args=[uid, default_token_generator.make_token(user)])


class SignInForm(AuthenticationForm):
    error_messages = AuthenticationForm.error_messages | {"invalid_login": NO_MATCH()}


class SignIn(auth.LoginView):
    template_name = "accounts/sign_in.html"
    form_class = SignInForm

    def form_valid(self, form: AuthenticationForm) -> HttpResponse:
        logout(self.request)  # drops the limits of a personal link that this browser followed
        return super().form_valid(form)


class _Confirming(SuccessMessageMixin[Any]):
    def get_success_message(self, cleaned_data: dict[str, str]) -> str:
        return str(self.success_message)  # Django's own formatting would leave only the English


class ChoosePassword(_Confirming, auth.PasswordResetConfirmView):
    template_name = "accounts/choose_password.html"
    success_url = reverse_lazy("accounts:sign_in")
    success_message = PASSWORD_SET()

    def form_valid(self, form: "SetPasswordForm[User]") -> HttpResponse:
        end_pause(form.user)
        return super().form_valid(form)


class ChangePassword(_Confirming, auth.PasswordChangeView):
    template_name = "accounts/account.html"
    success_url = reverse_lazy("accounts:account")
    success_message = PASSWORD_CHANGED()

    def form_valid(self, form: "SetPasswordForm[User]") -> HttpResponse:
        end_pause(form.user)
        return super().form_valid(form)
