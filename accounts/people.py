"""Changes to people, each with its entry in the log."""

from django.db import transaction

from accounts.audit import Action, record
from accounts.forms import PersonForm
from accounts.models import Role, User
from accounts.sign_in import end_pause
from wording import Sentence, Severity, joined, phrase

ADDED = Sentence("log.person_added", Severity.NOTE, "Added {person}: {details}.")
CHANGED = Sentence("log.person_changed", Severity.NOTE, "Changed {person}: {details}.")
AGENTS = Sentence("log.agents", Severity.PHRASE, "agents {agents}")
USERNAME = Sentence("log.username", Severity.PHRASE, "username {username}")
ROLES: dict[str, str] = {
    Role.PRODUCER: phrase("role producer"),
    Role.AGENT: phrase("role extension agent"),
    Role.ADMIN: phrase("role admin"),
}


@transaction.atomic
def save_person(form: PersonForm, editor: User) -> User:
    is_new = form.instance.pk is None
    password = form.cleaned_data["new_password"]
    if password or is_new:
        form.instance.set_password(password or None)
    person = form.save()
    if password:
        end_pause(person)
    if person.role != Role.AGENT:
        person.producers.clear()
    agents = ", ".join(map(str, person.agents.all()))
    details = {
        "role": ROLES[person.role],
        "agents": AGENTS(agents=agents) if agents else phrase("agents none"),
        "is_active": phrase("may sign in") if person.is_active else phrase("may not sign in"),
        "new_password": phrase("new password"),
        "username": USERNAME(username=person.username),
        "email": phrase("new e-mail address"),
    }
    changed = [words for field, words in details.items() if field in form.changed_data]
    if is_new:
        changed = [details["role"], *([details["agents"]] if person.is_producer else [])]
    if changed:
        deed = (ADDED if is_new else CHANGED)(person=str(person), details=joined(changed, by="; "))
        record(Action.PEOPLE, editor, deed, person)
    return person
