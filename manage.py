#!/usr/bin/env python
"""The `sireweb` command, under the name that Django users expect."""

from sireweb.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
