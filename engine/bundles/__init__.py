"""A bundle: one zip with the raw data, the project and the results that they give."""
