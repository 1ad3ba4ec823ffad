"""The stages of a reduction, each as pure functions on arrays (sweep × analyte)."""
