import errno
import hashlib
import re
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import OperationalError, connection
from django.db.models import F
from django.test import Client

from accounts.models import LogEntry, User
from sireweb import producer_data
from sireweb.rest import tokens
from sireweb.rest.models import Token
from tests.rest.programs import cause, program_of, with_token

HERDS = "/api/v1/herds"


def page_of(farm):
    return f"/producers/{farm.pk}/tokens/"


def test_a_token_is_shown_once_stored_hashed_and_works_until_it_is_revoked(producer, as_user):
    browser = as_user(producer)
    made = browser.post(page_of(producer), {"name": "<b>Parlour</b>"})
    (secret,) = re.findall(r"sireweb_[0-9a-f]{64}", made.text)
    assert "no-store" in made["Cache-Control"]
    assert "<b>Parlour" not in made.text
    assert Token.objects.get().digest == hashlib.sha256(secret.encode()).hexdigest()
    with connection.cursor() as cursor:
        for table in connection.introspection.table_names():
            cursor.execute(f"SELECT * FROM {table}")
            assert secret[8:40] not in str(cursor.fetchall()), table
    assert "Not used yet" in (again := browser.get(page_of(producer)).text)
    assert secret not in again

    assert with_token(secret).get(HERDS).json() == {"farm": "Producer", "herds": []}
    assert "Last used" in browser.get(page_of(producer)).text
    for _ in range(2):
        browser.post(f"{page_of(producer)}{Token.objects.get().pk}/revoke/")
    assert cause(with_token(secret).get(HERDS)) == (401, "revoked_token")
    assert [entry.text.split()[0] for entry in producer.log_entries.all()] == ["Revoked", "Made"]


def test_reloading_the_page_makes_no_second_token_and_a_farm_has_ten_at_most(producer, as_user):
    browser = as_user(producer)
    browser.post(page_of(producer), {"name": "Parlour"})
    assert "has this name already" in browser.post(page_of(producer), {"name": "parlour "}).text
    for number in range(9):
        tokens.make(producer, f"Program {number}", producer)
    assert "Revoke one first" in browser.post(page_of(producer), {"name": "Another"}).text
    assert Token.objects.count() == 10


def test_no_one_revokes_another_farms_token_from_their_own_page(producer, other_producer, program, as_user):
    reply = as_user(other_producer).post(f"{page_of(other_producer)}{Token.objects.get().pk}/revoke/")
    assert (reply.status_code, program.get(HERDS).status_code) == (404, 200)


def test_a_request_without_a_good_token_is_told_why(producer, as_user):
    secret = tokens.make(producer, "Parlour", producer)
    assert cause(reply := as_user(producer).get(HERDS)) == (401, "no_token")
    assert reply["WWW-Authenticate"] == "Bearer"
    assert cause(Client().get(HERDS, {"token": secret})) == (401, "no_token")
    for wrong in (secret[:-1], Token.objects.get().digest, "é", ""):
        assert cause(with_token(wrong).get(HERDS)) == (401, "unknown_token")


@pytest.mark.parametrize("change", ["unassigned", "maker switched off", "farm switched off"])
def test_an_agents_token_ends_with_the_agents_own_access(producer, agent, as_user, admin, change):
    program = program_of(producer, by=agent)
    assert program.get(HERDS).status_code == 200
    if change == "unassigned":
        producer.agents.clear()
    else:
        User.objects.filter(pk=(agent if "maker" in change else producer).pk).update(is_active=False)
    assert cause(program.get(HERDS)) == (401, "lapsed_token")
    assert "may no longer open the farm" in as_user(admin).get(page_of(producer)).text


def test_erasing_a_farm_takes_its_tokens_and_their_names(producer, program):
    producer_data.erase(producer, None)
    assert cause(program.get(HERDS)) == (401, "unknown_token")
    assert not LogEntry.objects.filter(text__contains="Office").exists()


def test_a_token_over_its_rate_waits_for_the_next_minute_and_holds_up_no_other(producer, program, settings):
    settings.API_RATE = 3
    assert [program.get(HERDS).status_code for _ in range(3)] == [200] * 3
    assert cause(reply := program.get(HERDS)) == (429, "too_many_requests")
    assert 0 < int(reply["Retry-After"]) <= 60
    assert program_of(producer, "Other").get(HERDS).status_code == 200
    for shift in (timedelta(seconds=-61), timedelta(hours=1)):  # the second is a clock that was put back
        Token.objects.update(minute_began=F("minute_began") + shift)
        assert [program.get(HERDS).status_code for _ in range(4)] == [200, 200, 200, 429]


def test_requests_at_once_are_each_counted(transactional_db, producer, settings):
    settings.API_RATE = 10
    secret = tokens.make(producer, "Parlour", producer)

    def ask(_):
        try:
            return with_token(secret).get(HERDS).status_code
        finally:
            connection.close()

    with ThreadPoolExecutor(6) as pool:
        assert sorted(pool.map(ask, range(24))) == [200] * 10 + [429] * 14


def test_reading_goes_on_when_the_disk_has_no_room_for_the_count(transactional_db, program):
    def full(execute, sql, *rest):
        if sql.startswith("UPDATE"):
            raise OperationalError from OSError(errno.ENOSPC, "No space left on device")
        return execute(sql, *rest)

    with connection.execute_wrapper(full):
        assert program.get(HERDS).status_code == 200
