"""`python -m tui` is the command `ablatio`, for when that is not on the path."""

from tui.cli import main

main()
