"""A farm's herd software."""

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from sireweb.rest import tokens


def with_token(secret):
    return Client(headers={"Authorization": f"Bearer {secret}"}, enforce_csrf_checks=True)


def program_of(farm, name="Office computer", by=None):
    return with_token(tokens.make(farm, name, by or farm))


def send(program, herd, content, name="herd.csv"):
    file = SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)
    return program.post(f"/api/v1/herds/{herd.pk}/uploads", {"files": file})


def cause(reply):
    """The status, and the code of the one error."""
    assert reply["Content-Type"].startswith("application/json")
    (error,) = reply.json()["errors"]
    assert error["status"] == reply.status_code
    return reply.status_code, error["type"].removeprefix("rest.")
