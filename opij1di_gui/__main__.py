import sys

from opij1di_gui.cli import main

sys.exit(main())
