from tests.browser.pages import inspect, sign_in


def test_sign_in(live_server, worker, new_page, admin):
    from jobs.models import Worker
    from tests.support import wait_until

    page = new_page(live_server.url)
    page.goto("/")
    inspect(page, "sign-in")
    sign_in(page, "Admin")
    wait_until(Worker.any_alive, "a worker", 30)
