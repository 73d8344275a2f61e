"""Changes to people, each with its entry in the log."""

from django.db import transaction

from accounts.audit import Action, record
from accounts.forms import PersonForm
from accounts.models import Role, User
from accounts.sign_in import end_pause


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
    agents = ", ".join(map(str, person.agents.all())) or "none"
    details = {
        "role": f"role {person.get_role_display().lower()}",
        "agents": f"agents {agents}",
        "is_active": "may sign in" if person.is_active else "may not sign in",
        "new_password": "new password",
        "username": f"username {person.username}",
        "email": "new e-mail address",
    }
    changed = [words for field, words in details.items() if field in form.changed_data]
    if is_new:
        changed = [details["role"], *([details["agents"]] if person.is_producer else [])]
    if changed:
        record(
            Action.PEOPLE,
            editor,
            f"{'Added' if is_new else 'Changed'} {person}: {'; '.join(changed)}.",
            person,
        )
    return person
