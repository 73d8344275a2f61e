import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from herds.files import ReadError, Source, limits
from herds.models import Upload
from herds.uploads.kinds import KINDS


def test_a_link_fills_in_the_producer(site, producer, other_producer):
    page = site.get(f"/uploads/new/?kind=herd&producer={producer.pk}").text
    assert f'<option value="{producer.pk}" selected>' in page


@pytest.mark.parametrize(
    ("kind", "step"),
    [("herd", "Add a producer"), ("prices", "Upload a sire summary"), ("inbreeding", "Upload a herd")],
)
def test_a_form_that_lacks_its_destination_says_what_comes_first(site, kind, step):
    assert f"{step}</a> first" in site.get(f"/uploads/new/?kind={kind}").text


@pytest.mark.parametrize(
    ("content", "cause"), [(None, "Choose a file"), (b"", "empty"), (b"x" * 11, "over the limit")]
)
def test_the_form_refuses_a_missing_empty_or_oversized_file(site, media, monkeypatch, content, cause):
    monkeypatch.setattr(limits, "FILE_BYTES", 10)
    data = {} if content is None else {"files": SimpleUploadedFile("a.csv", content)}
    assert cause in site.post("/uploads/new/?kind=sires", data).context["form"].errors["files"][0]
    assert (Upload.objects.count(), media()) == (0, [])


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
@pytest.mark.parametrize("kind", KINDS)
def test_every_heading_of_a_blank_template_is_understood(site, tmp_path, kind, extension):
    (tmp_path / "t").write_bytes(site.get(f"/uploads/templates/{kind}.{extension}").content)
    with pytest.raises(ReadError, match="no rows") as caught:
        KINDS[kind].read([Source("t", tmp_path / "t")])
    (table,) = caught.value.tables
    assert sorted(table.mapping.values()) == sorted(table.headings)


def test_past_uploads_are_searchable_at_a_fixed_cost(send, site, producer, django_assert_max_num_queries):
    for number in range(6):
        send("herd", "id,net_merit\n1,5\n", f"cows-{number}.csv", producer=producer.pk)
    with django_assert_max_num_queries(6):
        assert site.get("/uploads/").text.count("To confirm") == 6
    assert [upload.file_names for upload in site.get("/uploads/?q=COWS-3").context["page"]] == ["cows-3.csv"]


def test_the_herd_form_asks_for_the_sire_and_its_template_keeps_its_order(as_user, admin):
    client = as_user(admin)
    assert ">id, sire<" in client.get("/uploads/new/?kind=herd").text
    assert "id,net_merit,name,sire,dam,mgs," in client.get("/uploads/templates/herd.csv").text
