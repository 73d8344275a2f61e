"""An admin's browser, without scripts, for a site that runs in other processes."""

import re

import requests

from tests.support import PASSWORD, wait_until


class AdminClient:
    def __init__(self, site):
        self.address = site.address
        self.cookies = requests.cookies.RequestsCookieJar()
        if setup := re.search(r"/setup/\w+/", site.output):
            self.post(setup[0], {"username": "admin", "password1": PASSWORD, "password2": PASSWORD})
        else:
            self.post("/sign-in/", {"username": "admin", "password": PASSWORD})

    def _send(self, method, path, **options):
        with requests.Session() as session:
            session.cookies, session.trust_env = self.cookies, False
            return session.request(method, self.address + path.removeprefix(self.address), **options)

    def get(self, path):
        return self._send("GET", path)

    def post(self, path, fields, files=None):
        if "csrftoken" not in self.cookies:
            self.get("/sign-in/")
        fields = fields | {"csrfmiddlewaretoken": self.cookies["csrftoken"]}
        return self._send("POST", path, data=fields, files=files)

    def upload(self, kind, content, **fields):
        return self.post(f"/uploads/new/?kind={kind}", fields, {"files": ("file.csv", content)})

    def wait_for(self, page, words):
        return wait_until(lambda: words in (now := self.get(page.url)).text and now, words)

    def confirm(self, page):
        form = self.wait_for(page, "Check and import").text
        chosen = {
            name: (re.findall(r'<option value="([^"]*)" selected', options) or [""])[0]
            for name, options in re.findall(r'<select name="([^"]+)"(.*?)</select>', form, re.S)
        }
        return self.post(page.url, chosen | {"import": "yes"})
