"""The names by which workflows and exported scripts start the grader. They never change."""
