from surveys.models.answer_import import AnswerImport, HeldFile
from surveys.models.invitation import Invitation
from surveys.models.mailing import Mailing
from surveys.models.response import Draft, Response, Source
from surveys.models.survey import Survey

__all__ = ["AnswerImport", "Draft", "HeldFile", "Invitation", "Mailing", "Response", "Source", "Survey"]
