"""Where the laser fired, and on what: firings, logs, names, roles and the order of the run."""
