from collections.abc import Iterable
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.db.models import QuerySet
from django.db.models.functions import Lower
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import STAFF, allow, viewer, visible_producers
from accounts.addresses import site_address
from jobs.models import ACTIVE
from surveys import invitations, links, mail
from surveys.access import visible_invitations, visible_surveys
from surveys.forms.invitations import InviteForm, NewProducerForm
from surveys.models import Invitation, Mailing, Survey
from wording import Sentence, Severity

NOTHING_TO_SEND = Sentence("invitations.nothing_to_send", Severity.NOTE, "There was nothing to send.")
REVOKED = Sentence(
    "invitations.revoked", Severity.NOTE, "The link for {producer} no longer works, on any device."
)
NOBODY_INVITED = Sentence(
    "invitations.nobody_invited", Severity.WARNING, "Nobody was invited. Tick the producers to invite."
)
LINKS_READY = Sentence(
    "invitations.links_ready",
    Severity.NOTE,
    "{count} personal link is ready.",
    "{count} personal links are ready.",
)


@allow(*STAFF)
def roster(request: HttpRequest, survey_id: int) -> HttpResponse:
    survey = get_object_or_404(visible_surveys(request), pk=survey_id)
    producers = visible_producers(viewer(request)).filter(is_active=True)
    action = request.POST.get("action")
    form = InviteForm(request.POST if action in ("ticked", "everyone") else None, producers=producers)
    newcomer = NewProducerForm(request.POST if action == "new" else None, producers=producers)
    if newcomer.is_valid():
        with transaction.atomic():
            producer = invitations.add_producer(viewer(request), **newcomer.cleaned_data)
            made = invitations.invite(survey, [producer])
        return _invited(request, survey, made)
    if form.is_valid():
        uninvited = producers.exclude(invitations__survey=survey)
        chosen = uninvited if action == "everyone" else form.cleaned_data["producers"]
        return _invited(request, survey, invitations.invite(survey, chosen, form.cleaned_data["days"]))

    everyone = invitations.standings(survey, producers)
    wanted = request.GET.get("q", "").strip().casefold()
    found = [row for row in everyone if wanted in f"{row.producer} {row.producer.email}".casefold()]
    working = _working(request, survey)
    context = {
        "survey": survey,
        "form": form,
        "newcomer": newcomer,
        "page": Paginator(found, 50).get_page(request.GET.get("page")),
        "producers": len(everyone),
        "answered": sum(row.answered_at is not None for row in everyone),
        "uninvited": sum(row.invitation is None for row in everyone),
        "waiting": mail.unanswered(working).count(),
        "can_mail": settings.EMAIL_CONFIGURED,
        "unsent": len(mail.waiting(survey, working, reminder=False)),
        "remindable": len(mail.waiting(survey, working, reminder=True)),
        "mailing": _mailing(request, survey),
        "problems": mail.problems(survey, working),
    }
    return render(request, "surveys/invitations.html", context)


@allow(*STAFF)
@require_POST
def send(request: HttpRequest, survey_id: int) -> HttpResponse:
    survey = get_object_or_404(visible_surveys(request), pk=survey_id)
    working = _working(request, survey)
    if "stop" in request.POST:
        for mailing in survey.mailings.filter(sender=viewer(request), state__in=ACTIVE):
            mailing.cancel()
    elif again := request.POST.get("again"):
        invitation = get_object_or_404(working, token=again.replace("\0", ""))
        mail.resend(invitation, viewer(request), site_address(request))
        return redirect("surveys:invitation", invitation.pk)
    elif not _mail(request, survey, working, reminder="reminder" in request.POST):
        messages.info(request, NOTHING_TO_SEND())
    return redirect("surveys:invitations", survey.pk)


@allow(*STAFF)
def cards(request: HttpRequest, survey_id: int) -> HttpResponse:
    """A card with a QR code for each producer who has not answered, to print and hand out."""
    survey = get_object_or_404(visible_surveys(request), pk=survey_id)
    waiting = mail.unanswered(_working(request, survey)).select_related("producer")
    page = Paginator(waiting.order_by(Lower("producer__name"), "pk"), 60).get_page(request.GET.get("page"))
    return render(request, "surveys/cards.html", {"survey": survey, "page": page, **_cards(request, page)})


@allow(*STAFF)
def detail(request: HttpRequest, invitation_id: int) -> HttpResponse:
    invitation = get_object_or_404(visible_invitations(request), pk=invitation_id)
    survey = invitation.survey
    latest = _mailing(request, survey)
    context = {
        "invitation": invitation,
        "survey": survey,
        "days": invitations.DEFAULT_DAYS,
        "can_mail": settings.EMAIL_CONFIGURED and invitation.producer.email and not survey.is_closed,
        "mailing": mail.under_way(survey).get(invitation.pk),
        "failure": latest.failure if latest and invitation.pk in latest.invitation_ids else "",
    }
    return render(request, "surveys/invitation.html", {**context, **_cards(request, [invitation])})


@allow(*STAFF)
@require_POST
def revoke(request: HttpRequest, invitation_id: int) -> HttpResponse:
    invitation = get_object_or_404(visible_invitations(request), pk=invitation_id)
    invitations.revoke(invitation)
    messages.success(request, REVOKED(producer=str(invitation.producer)))
    return redirect("surveys:invitation", invitation.pk)


def _working(request: HttpRequest, survey: Survey) -> QuerySet[Invitation]:
    producers = visible_producers(viewer(request)).filter(is_active=True)
    return Invitation.objects.working().filter(survey=survey, producer__in=producers)


def _cards(request: HttpRequest, shown: Iterable[Invitation]) -> dict[str, object]:
    site = site_address(request)
    addresses = [(invitation, site + invitation.get_absolute_url()) for invitation in shown]
    return {
        "cards": [(invitation, address, links.qr_code(address)) for invitation, address in addresses],
        "only_local": urlsplit(site).hostname in ("localhost", "127.0.0.1", "::1"),
    }


def _invited(request: HttpRequest, survey: Survey, made: list[Invitation]) -> HttpResponse:
    if not made:
        messages.warning(request, NOBODY_INVITED())
        return redirect("surveys:invitations", survey.pk)
    messages.success(request, LINKS_READY(len(made)))
    _mail(request, survey, Invitation.objects.filter(pk__in=[link.pk for link in made]), reminder=False)
    if len(made) == 1:
        return redirect("surveys:invitation", made[0].pk)
    return redirect("surveys:invitations", survey.pk)


def _mail(request: HttpRequest, survey: Survey, chosen: QuerySet[Invitation], *, reminder: bool) -> bool:
    """False when nothing is due."""
    return mail.start(survey, chosen, viewer(request), site_address(request), reminder=reminder) is not None


def _mailing(request: HttpRequest, survey: Survey) -> Mailing | None:
    """The viewer's mailing that is under way, or else their latest."""
    own = survey.mailings.filter(sender=viewer(request))
    return own.filter(state__in=ACTIVE).order_by("pk").first() or own.order_by("pk").last()
