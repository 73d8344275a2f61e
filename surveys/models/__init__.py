from surveys.models.invitation import Invitation
from surveys.models.response import Draft, Response, Source
from surveys.models.survey import Survey

__all__ = ["Draft", "Invitation", "Response", "Source", "Survey"]
