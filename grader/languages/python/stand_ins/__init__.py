"""What the stand-ins of all built-in kinds need to work on a student's Python records."""
