import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from herds.models import Upload


@pytest.fixture(autouse=True)
def media(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    return lambda: [path for path in tmp_path.rglob("*") if path.is_file()]


@pytest.fixture
def site(admin, as_user):
    return as_user(admin)


@pytest.fixture
def send(site):
    """Posts a file to the form, and gives its upload."""

    def post(kind, content, file_name="file.csv", **fields):
        files = SimpleUploadedFile(file_name, content.encode())
        response = site.post(f"/uploads/new/?kind={kind}", {"files": files, **fields})
        assert response.status_code == 302, response.context["form"].errors
        return Upload.objects.first()

    return post


@pytest.fixture
def submit(site):
    """Posts the preview's form as it is shown, but for the fields that are given by their labels."""

    def post(upload, button="import", changes=None):
        form = site.get(upload.get_absolute_url()).context["form"]
        data = {field.name: (changes or {}).get(field.label, field.value() or "") for field in form}
        response = site.post(upload.get_absolute_url(), data | {button: "yes"})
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
