"""The changes that a front end offers. `engine.edits` gathers them."""
