"""The barn view's words. The page carries every language, so that one can be chosen with no signal."""

from functools import cache
from typing import Any

from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import ngettext, pgettext

from herds.models import BreedingStatus
from optimizer.planning.labels import SEMEN_NAMES, semen_name
from wording.language import LANGUAGES


@cache
def in_every_language() -> dict[str, dict[str, Any]]:
    texts = {}
    for code, name in LANGUAGES.items():
        with translation.override(code):
            one, other = _counted(1), _counted(2)
            texts[code] = {
                "language": name,
                **_finding(),
                **_recording(),
                **_sending(),
                **{key: {"one": one[key], "other": other[key]} for key in one},
            }
    return texts


def _finding() -> dict[str, str]:
    return {
        "title": _("Barn view"),
        "home": _("Home"),
        "number": _("Cow's number"),
        "letters": _("ABC: type letters"),
        "digits": _("123: type digits"),
        "clear": pgettext("the search box", "Clear"),
        "pen": _("Pen"),
        "all_pens": _("All pens"),
        "in_pen": _("Pen %(pen)s"),
        "pick": _("Or pick a cow"),
        "also": _("Other cows that match"),
        "more": _("Show more cows"),
        "no_match": _("No cow matches “%(text)s”. Check her tag. If she is new, the owner must add her."),
        "no_cows": _("This herd has no cows yet."),
        "cow": _("Cow %(number)s"),
        "status": _("Change her status"),
        **{f"status_{status}": str(label) for status, label in BreedingStatus.choices},
        "never_bred": _("No breeding on record."),
        "last_bred": _("Last bred %(ago)s (%(day)s), to %(bull)s."),
        "last_bred_to_unknown": _("Last bred %(ago)s (%(day)s)."),
        "choice_1": _("Her bull"),
        "choice_2": _("Second choice"),
        "choice_3": _("Third choice"),
        "no_bull": _("She has no bull in the plan. Ask the owner which to use, or to update the plan."),
        "no_bull_short": _("No bull"),
        "close": _("She and this bull are close relatives."),
        "others": _("Another straw"),
        "others_unchecked": _(
            "These were not chosen for her. One may be her close relative, or against the farm's rules."
        ),
        "her_sire": _("This bull is her sire."),
        "none_left": _("The tank shows none left."),
        **{f"semen_{semen}": str(semen_name(semen)).capitalize() for semen in SEMEN_NAMES},
    }


def _recording() -> dict[str, str]:
    return {
        "record": _("Record breeding"),
        "record_short": pgettext("a breeding", "Record"),
        "record_with": _("Record breeding with %(bull)s"),
        "recorded_today": _("Recorded today"),
        "recorded": _("Cow %(number)s bred to %(bull)s"),
        "status_set": _("Cow %(number)s marked: %(status)s"),
        "undo": _("Undo"),
        "undone": _("Undone: %(record)s"),
        "next": _("Next cow"),
        "warn_pregnant": _("She is pregnant. Breeding her can end the pregnancy."),
        "warn_dry": _("She is dry, so she is probably pregnant."),
        "warn_do_not_breed": _("She is marked as not to be bred."),
        "warn_gone": _("She is marked as gone from the herd. Check her tag."),
        "warn_today": _("She was already bred today."),
        "anyway": _("Record it anyway"),
        "back": _("Do not record"),
        "recent": _("Recorded on this phone"),
        "not_saved": _(
            "This phone could not save that. Write it down. "
            "The phone may be full, or the browser may block storage."
        ),
    }


def _sending() -> dict[str, str]:
    return {
        "loading": _("Fetching the herd…"),
        "no_copy": _("This phone has no copy of the herd yet. Open this page once where there is a signal."),
        "plan": _("Plan version %(version)s of %(day)s, not approved"),
        "plan_approved": _("Plan version %(version)s of %(day)s, approved"),
        "no_plan": _("This herd has no plan yet"),
        "new_plan": _("The plan has changed. Some cows may have another bull."),
        "all_sent": _("Nothing to send"),
        "offline": _("No signal since %(time)s"),
        "trouble": _("No answer since %(time)s"),
        "state_waiting": _("Waiting to be sent"),
        "state_sent": pgettext("a record", "Sent"),
        "refused_cow": _("The herd no longer has this cow."),
        "refused_straw": _("This bull is in none of the herd's plans, nor in its tank."),
        "refused_time": _("Its date cannot be right. Check the phone's clock."),
        "refused_outdated": _("Something newer was recorded about her, so her status was left as it is."),
        "refused_unreadable": _("The site could not read this record."),
        "retry": _("Send again"),
        "discard": _("Remove from this phone"),
        "discard_sure": _("The farm's records will not have this: %(record)s"),
        "keep": _("Keep it"),
        "link_ended": _("This link was revoked, or was not copied whole. Ask the owner for a new one."),
        "signed_out": _("You are signed out."),
        "not_yours": _("This herd was removed, or your account can no longer open it."),
        "forgotten": _("This page no longer holds the herd."),
        "unsent_help": _(
            "What is listed here stays on this phone. "
            "It is sent when you open this herd again, with a new link or by signing in."
        ),
        "sign_in": _("Sign in"),
        "who": _("Recording as %(name)s."),
        "ready": _("This phone has the whole herd, and works with no signal."),
        "needs_https": _(
            "This page cannot open with no signal, because the site does not use HTTPS. "
            "Keep it open in the barn: records wait on the phone until the signal returns."
        ),
        "no_worker": _(
            "This browser cannot open this page with no signal. Keep it open in the barn: "
            "records wait on the phone until the signal returns."
        ),
        "install": _("Add to the home screen"),
        "install_help": _("To install it, choose “Add to Home Screen” in the browser's menu or under Share."),
    }


def _counted(count: int) -> dict[str, str]:
    return {
        "waiting": ngettext("%(count)s record waiting", "%(count)s records waiting", count),
        "refused": ngettext("%(count)s record was refused", "%(count)s records were refused", count),
        "unsent": ngettext("%(count)s record was not sent", "%(count)s records were not sent", count),
        "few_left": ngettext("Only %(count)s straw left.", "Only %(count)s straws left.", count),
        "left": ngettext("%(count)s straw in the tank", "%(count)s straws in the tank", count),
    }
