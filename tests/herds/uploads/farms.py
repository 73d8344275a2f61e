"""Uploads as a farm or its staff make them, through the pages."""

from django.core.files.uploadedfile import SimpleUploadedFile

from herds.models import Upload


def file(content, name="file.csv"):
    return SimpleUploadedFile(name, content.encode())


class Uploader:
    def __init__(self, client, run_jobs):
        self.client, self.run_jobs = client, run_jobs

    def post(self, kind, content, **fields):
        return self.client.post(f"/uploads/new/?kind={kind}", {"files": file(content), "herd": "", **fields})

    def errors(self, kind, content, **fields):
        return self.post(kind, content, **fields).context["form"].errors

    def preview(self, kind, content, **fields):
        response = self.post(kind, content, **fields)
        assert response.status_code == 302, response.context["form"].errors
        self.run_jobs()
        return Upload.objects.first()

    def press(self, upload, button, changes=None):
        """`changes` are by the fields' labels."""
        form = self.client.get(upload.get_absolute_url()).context["form"]
        data = {field.name: (changes or {}).get(field.label, field.value() or "") for field in form}
        self.client.post(upload.get_absolute_url(), data | {button: "yes"})
        self.run_jobs()
        upload.refresh_from_db()

    def take(self, kind, content, mapping=None, **fields):
        upload = self.preview(kind, content, **fields)
        if mapping:
            self.press(upload, "again", mapping)
        self.press(upload, "import")
        assert upload.is_imported, (upload.error, upload.findings)
        return upload
