from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from accounts.access import EVERYONE, allow


@allow(*EVERYONE, link=True)
def home(request: HttpRequest) -> HttpResponse:
    return render(request, "base.html")
