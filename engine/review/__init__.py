"""What needs a human: doubts, checks, alarms and problems."""
