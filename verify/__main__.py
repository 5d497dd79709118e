"""`python -m verify` is the `mulproof` command."""

import sys
from pathlib import Path

from verify.cli import main

# `-m` puts the current directory first, where a project's own `algorithms` would shadow ours.
sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
main()
