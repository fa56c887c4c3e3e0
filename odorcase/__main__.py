import sys

from odorcase.cli import main

sys.exit(main())
