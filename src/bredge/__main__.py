import sys

from bredge.workflow.cli import main

sys.exit(main())
