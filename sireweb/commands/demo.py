"""`sireweb demo`: the site, stocked with a simulated study."""

import argparse
import os

from sireweb import environment
from sireweb.commands import CommandFailed, serve
from sireweb.commands.site import open_site, plain_errors


@plain_errors()
def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="sireweb demo", description="Run the site on a simulated Jersey herd."
    )
    serve.add_options(parser)
    parser.add_argument("--no-serve", action="store_true", help="only load the data")
    options = parser.parse_args(argv)
    if not environment.text("SIREWEB_DATA_DIR"):
        os.environ["SIREWEB_DATA_DIR"] = "~/.sireweb/demo"  # apart from a real site's
    open_site()
    from sireweb import demo  # models load only once Django is set up
    from sireweb.backup.tables import holds_data

    if not demo.is_loaded():
        if holds_data():
            raise CommandFailed(
                "This site holds other data, and the demo would mix simulated farms into it. "
                "Point SIREWEB_DATA_DIR at an empty folder, and unset DATABASE_URL."
            )
        demo.load()
    password = demo.renew_password()
    lines = ["", "Every farm, animal and answer here is simulated. Sign in as:"]
    lines += [f"  {role.label:<16} {name:<14} password {password}" for role, name in demo.USERNAMES.items()]
    lines.append(f"{demo.SECOND_PRODUCER}, with that password too, buys sexed and beef semen in packs.")
    lines.append(f"{demo.OWN_FARM} has no agent, two herds and its own prices.")
    if options.no_serve:
        print("\n".join(["The demo is loaded.", *lines]))
        return 0
    return serve.serve(options, lines)
