from accounts.access import visible_producers
from accounts.models import LogEntry, Role, User
from herds.models import Herd


def fields(user, **changes):
    agents = [agent.pk for agent in user.agents.all()]
    return {
        "name": user.name,
        "username": user.username,
        "role": user.role,
        "agents": agents,
        "is_active": "on",
    } | changes


def test_an_admin_adds_a_producer_with_an_agent_and_it_is_logged(as_user, admin, agent, other_agent):
    new = {
        "name": "Hill Farm",
        "username": "hill",
        "role": "producer",
        "agents": [agent.pk],
        "is_active": "on",
    }
    as_user(admin).post("/people/new/", new)
    hill = User.objects.get(username="hill")
    assert not hill.has_usable_password()
    assert (list(visible_producers(agent)), list(visible_producers(other_agent))) == ([hill], [])
    entry = LogEntry.objects.get()
    assert (entry.actor, entry.text) == (admin, "Added Hill Farm: role producer; agents Agent.")


def test_a_username_that_differs_only_in_case_is_refused(as_user, admin, producer):
    page = as_user(admin).post("/people/new/", fields(producer, username="PRODUCER"))
    assert "Someone already has this username." in page.text


def test_an_agent_who_changes_role_loses_their_producers(as_user, admin, agent, producer):
    as_user(admin).post(f"/people/{agent.pk}/", fields(agent, role="producer"))
    assert not producer.agents.exists()
    assert LogEntry.objects.get().text == "Changed Agent: role producer."


def test_an_admin_cannot_demote_or_lock_out_themselves(as_user, admin):
    as_user(admin).post(f"/people/{admin.pk}/", fields(admin, role="agent", is_active="", name="Renamed"))
    admin.refresh_from_db()
    assert (admin.name, admin.role, admin.is_active) == ("Renamed", Role.ADMIN, True)


def test_a_producer_with_a_herd_keeps_their_role(as_user, admin, producer):
    Herd.objects.create(producer=producer, name="Herd")
    page = as_user(admin).post(f"/people/{producer.pk}/", fields(producer, role="agent"))
    assert "Add a second account" in page.text
    assert User.objects.get(pk=producer.pk).is_producer


def test_a_password_link_lets_its_person_choose_a_password(as_user, admin, producer, client):
    link = as_user(admin).post(f"/people/{producer.pk}/password-link/").context["link"]
    client.post(client.get(link).url, dict.fromkeys(["new_password1", "new_password2"], "a long new phrase"))
    assert User.objects.get(pk=producer.pk).check_password("a long new phrase")


def test_a_free_username_skips_those_taken(producer):
    User.objects.create_user("Producer-2")
    assert User.objects.free_username("Producer") == "producer-3"
    assert User.objects.free_username("牧場") == "producer-3"
