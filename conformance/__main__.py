"""`python -m conformance` is `gbas`."""

import sys

from conformance.cli.main import main

sys.exit(main())
