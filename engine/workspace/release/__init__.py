"""What the first release worked out by itself, which its projects rest on but do not hold."""
