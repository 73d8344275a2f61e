import pytest

from herds.files import Source


@pytest.fixture
def file(tmp_path):
    """Writes text or bytes, and gives the list of one source that the readers take."""

    def write(content, name="file.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return [Source(name, path)]

    return write
