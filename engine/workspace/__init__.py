"""An open session: opening it, loading tables, editing, and following a live run."""
