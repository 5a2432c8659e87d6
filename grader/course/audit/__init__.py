"""Checking an assignment by grading the reference, the starter and mutants of the reference."""
