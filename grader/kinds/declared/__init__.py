"""A course's own assignment: a solution, and a file that says how to call it."""
