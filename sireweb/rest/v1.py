"""Version 1, put together."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.urls import URLPattern
from django.views.decorators.http import require_safe
from ninja import NinjaAPI
from ninja.operation import Operation

from accounts.access import by_token, public
from sireweb.rest import bad_input, herd_files, icar, plans
from sireweb.rest.gate import FarmToken

PREFIX = "api/v1/"


class Api(NinjaAPI):
    def get_openapi_operation_id(self, operation: Operation) -> str:
        """Generated clients name their methods by it, so it must not follow the modules' names."""
        return operation.view_func.__name__


# The library's pages for browsing a description would need inline scripts, which the site forbids.
api = Api(
    title="Sireweb",
    version="1",
    description="For a farm's herd software: herd files in, plans out.",
    auth=FarmToken(),
    openapi_url=None,
    docs_url=None,
)
bad_input.answer_for(api)
for module in (herd_files, plans, icar):
    api.add_router("", module.router)


def patterns() -> list[URLPattern]:
    found = [url for url in api.urls[0] if isinstance(url, URLPattern) and url.name != "api-root"]
    for url in found:
        by_token(url.callback)
    return found


@public
@require_safe
def description(request: HttpRequest) -> HttpResponse:
    return JsonResponse(api.get_openapi_schema(path_prefix=f"/{PREFIX}"))
