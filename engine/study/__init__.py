"""Many sessions: finding them, reducing each on its own, and pooling what they give."""
