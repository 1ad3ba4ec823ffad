"""Everything that meets a terminal: the command line and the app."""
