from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts.access import link_survey_id, public
from accounts.models import Role
from surveys import links
from surveys.models import Invitation


@public
def follow(request: HttpRequest, token: str) -> HttpResponse:
    """A GET only shows a button, so a mail scanner's visit opens no session and changes nothing."""
    working = Invitation.objects.working().filter(producer__is_active=True, producer__role=Role.PRODUCER)
    invitation = working.select_related("survey", "producer").filter(token=token).first()
    if invitation is None:
        return render(request, "surveys/link_ended.html", status=404)
    if request.method != "POST":
        return render(request, "surveys/link.html", {"invitation": invitation, "survey": invitation.survey})
    has_own_session = request.user == invitation.producer and link_survey_id(request) is None
    if not has_own_session:
        links.open_session(request, invitation)
    return redirect("surveys:answer", invitation.survey_id)
