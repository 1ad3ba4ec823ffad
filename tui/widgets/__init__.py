"""Widgets that paint rows of cells, and send the terminal only what changed."""
