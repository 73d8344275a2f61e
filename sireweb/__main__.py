from sireweb.cli import main

raise SystemExit(main())
