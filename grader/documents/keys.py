"""The keys that mark an assignment file as a course's own."""

DECLARING = ("solution", "class", "constructor", "vertices", "edges", "fields", "operations")
ANSWERS = "answers"
DECLARED_KEYS = (*DECLARING, ANSWERS)
