"""Grading a whole class. See docs/batch.md."""
