"""A link by e-mail for whoever has forgotten their password, or has never had one."""

from django import forms
from django.conf import settings
from django.contrib import messages
from django.core.cache import cache
from django.core.mail import EmailMessage
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.translation import gettext_lazy

from accounts.access import public
from accounts.addresses import site_address
from accounts.audit import Action, record
from accounts.models import User
from accounts.outbox import MessageFailed, Outbox, ServerFailed
from accounts.sign_in import password_path
from wording import Sentence, Severity

LINK_SENT = Sentence(
    "accounts.link_sent",
    Severity.NOTE,
    "If that address has an account, a link to choose a password is on its way. If none comes within five "
    "minutes, ask again or ask the site's admin for one.",
)
SERVER_DOWN = Sentence(
    "accounts.server_down",
    Severity.ERROR,
    "The site cannot send e-mail just now. Try again later, or ask the site's admin for a link.",
)
NOT_SENT = Sentence("log.link_not_sent", Severity.NOTE, "A password link for {person} was not sent. {cause}")
SUBJECT = Sentence("accounts.subject", Severity.PHRASE, "Choose a new Sireweb password")

INTERVAL = 300  # seconds; keeps a stranger from flooding an inbox, or the mail server


class AddressForm(forms.Form):
    email = forms.EmailField(
        label=gettext_lazy("Email"), max_length=254, widget=forms.EmailInput(attrs={"autocomplete": "email"})
    )


@public
def forgot_password(request: HttpRequest) -> HttpResponse:
    form = AddressForm(request.POST or None)
    if settings.EMAIL_CONFIGURED and form.is_valid():
        try:
            _send_links(form.cleaned_data["email"], site_address(request))
        except ServerFailed:
            cache.delete("mail-server-answers")
            form.add_error(None, SERVER_DOWN())
        else:
            messages.success(request, LINK_SENT())
            return redirect("accounts:sign_in")
    context = {"form": form, "can_mail": settings.EMAIL_CONFIGURED}
    return render(request, "accounts/forgot_password.html", context)


def _send_links(address: str, site: str) -> None:
    """A stranger's address meets a dead server too, so the page tells nobody who has an account."""
    with Outbox() as outbox:
        if not cache.get("mail-server-answers"):
            outbox.connect()
            cache.set("mail-server-answers", True, INTERVAL)
        for user in User.objects.filter(email__iexact=address, is_active=True):
            if not cache.add(f"reset-mail-{user.pk}", True, INTERVAL):
                continue
            context = {"user": user, "link": site + password_path(user)}
            with translation.override(user.language or translation.get_language()):
                subject, body = str(SUBJECT()), render_to_string("accounts/reset_mail.txt", context)
            try:
                outbox.connect()
                outbox.send(EmailMessage(subject, body, to=[user.email]))
            except MessageFailed as error:
                record(Action.PEOPLE, None, NOT_SENT(person=str(user), cause=error.cause), user)
            except ServerFailed:
                cache.delete(f"reset-mail-{user.pk}")
                raise
