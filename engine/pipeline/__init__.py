"""Session and project in, results out. The stages themselves are in `engine.reduction`."""
