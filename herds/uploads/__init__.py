"""Uploads: files are previewed, then imported all or nothing."""

from herds.models.upload import Kind
from herds.uploads.importing import import_files

__all__ = ["Kind", "import_files"]
