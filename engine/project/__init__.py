"""The decisions of a user: what they are, how they change and how they are kept."""
