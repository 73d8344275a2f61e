from django.test import Client
from django.urls import reverse

from accounts.models import LogEntry
from optimizer.barn_view import links
from optimizer.models import BarnLink, BarnTap
from sireweb import producer_data
from surveys.links import qr_code
from tests.optimizer.barn_view.support import breedings
from tests.optimizer.small_farm import ACE, text


def closed(reply):
    assert reply["Barn-Answer"] == "closed"
    return reply.json()["reason"]


def test_a_link_is_made_once_printed_revoked_and_logged(herd, producer, as_user):
    owner, page = as_user(producer), reverse("barn_view:links", args=[herd.pk])
    assert "This field is required" in text(owner.post(page, {"name": " "}))
    owner.post(page, {"name": "Parlour <phone>"})
    card = owner.post(page, {"name": "parlour <PHONE>"}, follow=True)
    link = BarnLink.objects.get()
    assert qr_code(f"http://testserver/barn/{link.token}/") in card.text
    assert "Parlour &lt;phone&gt;" in card.text
    assert "does not use HTTPS" in card.text
    assert "Never opened" in text(owner.get(page))
    Client().get(link.get_absolute_url() + "herd.json")
    assert "Last contact" in text(owner.get(page))

    for _ in range(2):
        after = owner.post(reverse("barn_view:revoke", args=[link.pk]), follow=True)
    assert "This link was revoked on" in text(after)
    assert link.token not in owner.get(card.request["PATH_INFO"], follow=True).text
    assert [(entry.actor, entry.text) for entry in producer.log_entries.filter(action="people")] == [
        (producer, f"Revoked the barn link to {herd.full_name} for Parlour <phone>."),
        (producer, f"Made a barn link to {herd.full_name} for Parlour <phone>."),
    ]


def test_a_link_opens_nothing_else(phone, plan, herd):
    page = phone.client.get(phone.address)
    assert page.status_code == 200
    assert "<a " not in page.text
    assert not phone.client.cookies
    for address in ("/", plan.get_absolute_url(), reverse("barn_view:herd", args=[herd.pk])):
        assert phone.client.get(address)["Location"].startswith("/sign-in/")


def test_a_revoked_link_gives_and_takes_nothing(phone, link, herd, producer):
    tap = phone.tap("2", ACE)
    links.revoke(link, producer)
    assert closed(phone.post(tap)) == closed(phone.client.get(phone.address + "herd.json")) == "link_ended"
    assert phone.client.get(phone.address).status_code == 404
    assert breedings(herd) == []


def test_a_farm_that_may_not_sign_in_has_no_working_links(phone, producer):
    producer.is_active = False
    producer.save()
    assert closed(phone.post()) == "link_ended"


def test_an_account_is_told_why_it_has_lost_the_herd(owners_phone, agent, producer, as_user):
    address = owners_phone.address + "herd.json"
    owners_phone.client.logout()
    assert closed(owners_phone.client.get(address)) == "signed_out"
    producer.agents.clear()
    assert closed(as_user(agent).get(address)) == "not_yours"


def test_erasing_the_farm_takes_its_links_and_their_names(phone, producer, admin):
    phone.send(phone.tap("2", ACE))
    producer_data.erase(producer, admin)
    assert (BarnLink.objects.count(), BarnTap.objects.count()) == (0, 0)
    assert not LogEntry.objects.filter(text__contains="Night shift").exists()
    assert closed(phone.post()) == "link_ended"
