import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from herds.models import Upload, UploadFile


@pytest.fixture
def media(db):
    """Call it for the files whose content is stored."""
    return lambda: list(UploadFile.objects.exclude(parts=None))


@pytest.fixture
def site(admin, as_user):
    return as_user(admin)


@pytest.fixture
def send(site, run_jobs):
    """Posts a file to the form, and gives its upload once it is previewed."""

    def post(kind, content, file_name="file.csv", **fields):
        files = SimpleUploadedFile(file_name, content.encode())
        response = site.post(f"/uploads/new/?kind={kind}", {"files": files, **fields})
        assert response.status_code == 302, response.context["form"].errors
        run_jobs()
        return Upload.objects.first()

    return post


@pytest.fixture
def submit(site, run_jobs):
    """Posts the preview's form as it is shown, but for the fields that are given by their labels."""

    def post(upload, button="import", changes=None):
        form = site.get(upload.get_absolute_url()).context["form"]
        data = {field.name: (changes or {}).get(field.label, field.value() or "") for field in form}
        response = site.post(upload.get_absolute_url(), data | {button: "yes"})
        if not upload.row.get().confirmed:
            run_jobs()
        upload.refresh_from_db()
        return response

    return post


@pytest.fixture
def take(send, submit, run_jobs):
    """Uploads, confirms and imports."""

    def run(*arguments, **fields):
        upload = send(*arguments, **fields)
        submit(upload)
        run_jobs()
        upload.refresh_from_db()
        assert upload.is_imported, (upload.error, upload.findings)
        return upload

    return run
