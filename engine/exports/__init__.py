"""Everything that is written for keeps: tables, figures, the report and the bundle."""
