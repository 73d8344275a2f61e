"""Signing in and out, and passwords: Django's views, with this site's pages and rules."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.conf import settings
from django.contrib.auth import logout
from django.contrib.auth import views as auth
from django.contrib.auth.forms import AuthenticationForm, PasswordResetForm
from django.contrib.auth.tokens import default_token_generator
from django.contrib.messages.views import SuccessMessageMixin
from django.core.cache import cache
from django.http import HttpRequest, HttpResponse
from django.urls import reverse, reverse_lazy
from django.utils.encoding import force_bytes
from django.utils.http import urlsafe_base64_encode

from accounts.models import User

RESET_MAIL_INTERVAL = 300  # seconds; keeps a stranger from flooding someone's inbox


def attempted_username(request: HttpRequest, credentials: Mapping[str, str] | None) -> str:
    """The name that failed sign-ins are counted under, so a change of case buys no more tries."""
    return User.normalize_username((credentials or request.POST).get("username", "")).strip().upper().lower()


def password_path(user: User) -> str:
    uid = urlsafe_base64_encode(force_bytes(user.pk))
    return reverse("accounts:choose_password", args=[uid, default_token_generator.make_token(user)])


class SignInForm(AuthenticationForm):
    error_messages = AuthenticationForm.error_messages | {
        "invalid_login": "That username and password do not match. Check them and try again."
    }


class SignIn(auth.LoginView):
    template_name = "accounts/sign_in.html"
    form_class = SignInForm

    def form_valid(self, form: AuthenticationForm) -> HttpResponse:
        logout(self.request)  # drops the limits of a personal link that this browser followed
        return super().form_valid(form)


class ResetForm(PasswordResetForm):
    def get_users(self, email: str) -> Iterator[User]:
        if settings.EMAIL_CONFIGURED:
            for user in super().get_users(email):
                if cache.add(f"reset-mail-{user.pk}", True, RESET_MAIL_INTERVAL):
                    yield user


class ForgotPassword(SuccessMessageMixin[Any], auth.PasswordResetView):
    template_name = "accounts/forgot_password.html"
    email_template_name = "accounts/reset_mail.txt"
    subject_template_name = "accounts/reset_subject.txt"
    form_class = ResetForm
    success_url = reverse_lazy("accounts:sign_in")
    success_message = "If that address has an account, a link to choose a new password is on its way."

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(can_mail=settings.EMAIL_CONFIGURED, **kwargs)


class ChoosePassword(SuccessMessageMixin[Any], auth.PasswordResetConfirmView):
    template_name = "accounts/choose_password.html"
    success_url = reverse_lazy("accounts:sign_in")
    success_message = "Your password is set. Sign in with it."


class ChangePassword(SuccessMessageMixin[Any], auth.PasswordChangeView):
    template_name = "accounts/account.html"
    success_url = reverse_lazy("accounts:account")
    success_message = "Your password is changed."
