"""Choosing a language, and what changes with it and what does not."""

import csv
import io
import json
import re
from datetime import date

import pytest
from django import forms
from django.template import Context, Template
from django.urls import reverse
from django.utils import translation
from python_calamine import CalamineWorkbook

import sireweb
from accounts.models import User
from herds.files import InputError
from optimizer.barn import views as barn_views
from optimizer.models import HerdRules
from sireweb.cli import main
from surveys.models import Survey
from tests.optimizer.small_farm import solved_plan, text, url
from tests.support import PASSWORD
from tests.wording.spanish import english_in

SPANISH = {"Accept-Language": "es-MX,es;q=0.9,en;q=0.5"}


def language_of(client, address="/", **headers):
    reply = client.get(address, headers=headers, follow=True)
    (code,) = re.findall(r'<html lang="(\w+)"', reply.text)
    assert reply["Content-Language"] == code
    return code


def switch(client, code, then="/"):
    return client.post(reverse("accounts:language"), {"language": code, "next": then})


@pytest.mark.parametrize(
    ("asked", "code"),
    [("es-MX,es;q=0.9", "es"), ("es-419", "es"), ("fr,es;q=0.5", "es"), ("en-US,es", "en"), ("fr", "en")],
)
def test_the_site_follows_the_browser(admin, client, asked, code):
    assert language_of(client, **{"Accept-Language": asked}) == code


def test_a_choice_returns_to_the_page_and_beats_the_browser(admin, client):
    page = client.get("/sign-in/?next=/herds/", headers=SPANISH)
    assert "El toro adecuado para cada vaca" in page.text
    (here,) = re.findall(r'class="language".*?name="next" value="(.*?)"', page.text, re.DOTALL)
    assert switch(client, "en", here).url == "/sign-in/?next=/herds/"
    assert language_of(client, **SPANISH) == "en"
    assert switch(client, "xx").status_code == 400
    assert switch(client, "es", "https://example.org/").url == "/"


def test_a_choice_follows_the_account_to_another_device(as_user, producer, agent):
    switch(as_user(producer), "es")
    assert (language_of(as_user(producer)), language_of(as_user(agent))) == ("es", "en")


def test_a_choice_made_before_signing_in_goes_to_the_account(producer, client):
    switch(client, "es")
    client.post("/sign-in/", {"username": "producer", "password": PASSWORD})
    assert User.objects.get(username="producer").language == "es"


@pytest.fixture
def plan(producer, run_jobs):
    with translation.override("en"):
        return solved_plan(producer, run_jobs, excluded_sires=["902JE4"], services=2.5)


def test_one_stored_plan_reads_in_both_languages(plan, as_user, producer):
    client = as_user(producer)
    address = url("barn:workbook", plan)
    english, spanish = (
        CalamineWorkbook.from_filelike(io.BytesIO(client.get(address, headers=headers).getvalue()))
        for headers in ({}, SPANISH)
    )
    notes, notas = (
        english.get_sheet_by_name("Notes").to_python(),
        spanish.get_sheet_by_name("Notas").to_python(),
    )
    assert len(notes) == len(notas)
    assert any(line.startswith("Left out on request: ") for (line,) in notes)
    assert any(line.startswith("Fuera del plan a petición suya: ") for (line,) in notas)
    assert english_in((line for (line,) in notas), "Dune|Producer") == []

    pages = [text(client.get(url("barn:order", plan), headers=headers)) for headers in ({}, SPANISH)]
    assert "Semen order" in pages[0]
    assert "Pedido de semen" in pages[1]
    amounts = [re.findall(r"\$[\d,.]*\d", page) for page in pages]
    assert amounts[0] == amounts[1] != []


@pytest.mark.parametrize("name", ["optimizer:matings_csv", "barn:order_csv", "barn:herd_software_csv"])
def test_files_for_programs_keep_their_columns_and_figures(plan, as_user, producer, name):
    client = as_user(producer)
    english, spanish = (
        [
            {key: cell for key, cell in row.items() if key != "note"}
            for row in csv.DictReader(io.StringIO(client.get(url(name, plan), headers=headers).text))
        ]
        for headers in ({}, SPANISH)
    )
    assert english == spanish != []


def test_numbers_and_dates_are_written_and_read_as_on_a_us_dairy():
    with translation.override("es"):
        shown = Template('{{ n }} {{ n|floatformat:"2g" }} {{ day|date }}').render(
            Context({"n": 1234.5, "day": date(2026, 5, 3)})
        )
        assert shown == "1234.5 1,234.50 3 de mayo de 2026"
        assert forms.FloatField(localize=True).clean("1.250") == 1.25
        assert forms.DateField().clean("05/03/2026") == date(2026, 5, 3)
        assert 'value="2026-05-03"' in forms.DateInput({"type": "date"}).render("day", date(2026, 5, 3))


def test_a_form_saved_in_spanish_keeps_its_numbers(plan, as_user, producer):
    client = as_user(producer)
    address = reverse("rules:rules", args=[plan.herd_id], query={"part": "order"})
    page = client.get(address, headers=SPANISH).text
    boxes = dict(re.findall(r'<input type="number" name="(\w+)" value="([^"]*)"', page))
    assert boxes["services"] == "2.5"
    assert (
        client.post(address, boxes | {"form": "limits", "budget": "1.250"}, headers=SPANISH).status_code
        == 302
    )
    assert HerdRules.objects.values_list("services", "budget").get() == (2.5, 1.25)


def test_mail_and_cards_are_in_each_recipients_language(
    plan, as_user, agent, producer, run_jobs, mailoutbox, settings
):
    settings.EMAIL_CONFIGURED = True
    survey = Survey.objects.create(owner=agent, title="Toros", summary=plan.summary)
    User.objects.filter(pk=producer.pk).update(language="es", email="es@example.org", name="Ana")
    User.objects.create_user("ann", name="Ann", email="en@example.org", role="producer").agents.add(agent)
    client = as_user(agent)
    client.post(f"/surveys/{survey.pk}/invitations/", {"action": "everyone", "days": 30})
    run_jobs()
    mail = {message.to[0][:2]: message for message in mailoutbox}
    assert (mail["en"].subject, mail["es"].subject) == ("Survey: Toros", "Encuesta: Toros")
    assert english_in(mail["es"].body.splitlines(), "Ana|Agent") == []

    cards = client.get(reverse("surveys:cards", args=[survey.pk])).text
    assert (cards.count("Escanéelo con su teléfono"), cards.count("Scan it with your phone")) == (1, 1)


def test_a_password_link_is_in_the_accounts_language(admin, producer, client, mailoutbox, settings):
    settings.EMAIL_CONFIGURED = True
    User.objects.filter(pk=producer.pk).update(language="es", email="es@example.org")
    client.post(reverse("accounts:forgot_password"), {"email": "es@example.org"})
    (message,) = mailoutbox
    assert message.subject == "Elija una nueva contraseña de Sireweb"
    assert english_in(message.body.splitlines(), '"producer"') == []


def test_a_workbook_that_a_worker_makes_is_in_the_language_that_asked(
    plan, as_user, producer, run_jobs, monkeypatch
):
    monkeypatch.setattr(barn_views, "LARGE_WORKBOOK", 0)
    client = as_user(producer)
    for headers, sheet in (({}, "Matings"), (SPANISH, "Apareamientos")):
        address = client.get(url("barn:workbook", plan), headers=headers | {"Accept": "text/html"}).url
        run_jobs()
        content = client.get(f"{address}&save", headers=headers).getvalue()
        assert CalamineWorkbook.from_filelike(io.BytesIO(content)).sheet_names[0] == sheet


@pytest.fixture
def files(tmp_path):
    texts = {
        "herd": "id,net_merit,status\n1,100,\n2,,\n3,50,\n4,0,sold\n",
        "sires": "id,net_merit,price\nA,500,30\nB,400,20.5\nC,300,\nD,100,5\n",
    }
    for name, content in texts.items():
        (tmp_path / f"{name}.csv").write_text(content)
    return {name: tmp_path / f"{name}.csv" for name in texts}


def command(files, capsys, *flags):
    given = [f"--{name}={path}" for name, path in files.items()]
    code = main(["plan", *given, "--weights=net_merit=2,semen_cost=1", "--max-share=0.5", *map(str, flags)])
    return code, *capsys.readouterr()


def test_the_command_prints_spanish_and_its_json_keeps_its_keys_and_figures(files, capsys):
    def figures(value):
        if isinstance(value, dict):
            return {key: figures(own) for key, own in value.items() if key not in ("warnings", "label")}
        return [figures(own) for own in value] if isinstance(value, list) else value

    code, out, err = command(files, capsys, "--language=es")
    assert code == 0
    assert "aviso: Se excluye 1 vaca vendida (4)." in err
    assert english_in((out + err).splitlines()) == []
    english, spanish = (
        json.loads(command(files, capsys, "--json", *flag)[1]) for flag in ([], ["--language=es"])
    )
    assert figures(english) == figures(spanish)
    assert "Left out: 1 cow sold (4)." in english["warnings"]
    assert "Se excluye 1 vaca vendida (4)." in spanish["warnings"]


def test_a_missing_flag_is_reported_in_spanish_too(capsys):
    for flags, said in ((["--language", "es"], "faltan estos argumentos: --pedigree"), ([], "are required")):
        with pytest.raises(SystemExit):
            main(["inbreeding", *flags])
        assert said in capsys.readouterr().err


@pytest.mark.parametrize("name", ["plan.xlsx", "plan.csv"])
def test_a_plan_saved_in_spanish_serves_as_the_previous_one(files, capsys, tmp_path, name):
    saved = json.loads(command(files, capsys, "--language=es", "--json", "--out", tmp_path / name)[1])
    again = sireweb.plan(
        **files,
        weights={"semen_cost": 1, "net_merit": 9},
        max_share=0.5,
        previous=tmp_path / name,
        keep_within=1,
    )
    assert again.to_dict()["changed"] == 0
    assert list(again.matings["sire"]) == [mating["sire"] for mating in saved["matings"]]
    assert not [warning for warning in again.warnings if warning.code.startswith("files.")]


def test_a_workbook_words_the_type_of_semen_and_a_csv_file_does_not(files, capsys, tmp_path):
    files["sires"].write_text("id,net_merit,price,sexed_price\nA,500,30,50\nB,400,20,40\nC,300,10,30\n")
    for name in ("plan.xlsx", "plan.csv"):
        assert command(files, capsys, "--language=es", "--sexed=0.34", "--out", tmp_path / name)[0] == 0
    _, *rows = (
        CalamineWorkbook.from_path(tmp_path / "plan.xlsx").get_sheet_by_name("Apareamientos").to_python()
    )
    assert [row[-1] for row in rows] == ["sexado", "convencional", "convencional"]
    lines = (tmp_path / "plan.csv").read_text(encoding="utf-8").splitlines()
    assert [line.rpartition(",")[2] for line in lines] == ["semen", "sexed", "conventional", "conventional"]


def test_pythons_language_reaches_warnings_and_errors_and_ends_with_the_call(files):
    request = files | {"weights": {"net_merit": 1}, "max_share": 0.5}
    assert "Se excluye 1 vaca vendida (4)." in sireweb.plan(**request, language="es").warnings
    assert "Left out: 1 cow sold (4)." in sireweb.plan(**request).warnings
    files["herd"].write_text("id,net_merit\n1,mucho\n")
    with pytest.raises(InputError, match=r'fila 2, columna net_merit, valor "mucho": Esto no es un número'):
        sireweb.plan(**request, language="es")
    with pytest.raises(InputError, match='"fr" is not one of'):
        sireweb.plan(**request, language="fr")
