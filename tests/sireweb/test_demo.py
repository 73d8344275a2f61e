import pytest

from accounts.models import Role, User
from optimizer.inputs import data_of
from optimizer.models import Plan
from sireweb import demo
from surveys.models import Response
from tests.servers import sireweb


def test_the_demo_is_a_labelled_jersey_study_with_solved_plans(db, client):
    demo.load()
    heifers, milking, modern, plan = Plan.objects.all()
    assert (heifers.is_done, milking.is_done, heifers.response) == (True, True, milking.response)
    assert heifers.herd.cow_count + milking.herd.cow_count == 76
    assert (
        sum(a.price < b.price for a, b in zip(data_of(milking).sires, data_of(plan).sires, strict=True)) == 5
    )
    assert {order["semen"] for order in plan.report["portfolio"]} == {"conventional"}
    assert {order["semen"] for order in modern.report["portfolio"]} == {"conventional", "sexed", "beef"}
    assert (modern.report["status"], modern.report["expected_heifers"] >= 36) == ("optimal", True)
    data = data_of(plan)
    assert (plan.report["status"], data.kinship.shape, Response.objects.count()) == ("optimal", (76, 49), 13)
    assert data.kinship.mean() / 1e4 == pytest.approx(8, abs=0.5)
    assert data.cow_depth.mean() > 15
    names = [plan.herd, plan.summary, plan.survey, *User.objects.filter(role=Role.PRODUCER)]
    assert all(str(name).startswith("Simulated") for name in names)
    password = demo.renew_password()
    for username in (*demo.USERNAMES.values(), demo.SECOND_PRODUCER, demo.OWN_FARM):
        assert client.post("/sign-in/", {"username": username, "password": password}).status_code == 302


def test_loading_twice_changes_nothing(new_site, tmp_path):
    env = new_site(tmp_path)
    assert sireweb("demo", "--no-serve", env=env).stdout == sireweb("demo", "--no-serve", env=env).stdout
    assert sireweb("shell", "-v0", "-c", "print(Response.objects.count())", env=env).stdout == "13\n"


def test_the_demo_keeps_out_of_a_real_site(new_site, tmp_path):
    env = new_site(tmp_path)
    sireweb("createsuperuser", "--no-input", "--username", "boss", env=env)
    assert "holds other data" in sireweb("demo", "--no-serve", env=env, code=2).stderr
