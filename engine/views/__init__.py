"""Results shaped for people: charts, listings and rounded numbers, for screen or paper."""
