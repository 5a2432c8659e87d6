"""The keys of an assignment file that both its loader and the kinds must know."""

TRACE_KEYS = ("name", "item", "steps", "hidden", "hint")
STEP_KEYS = ("as", "returns", "raises", "expect", "failing_allocation")

# Any of these marks an assignment as a course's own.
DECLARING = (
    "solution", "given", "class", "graph", "constructor", "vertices", "edges", "fields",
    "operations", "empty_answers", "printed",
)  # fmt: skip
ANSWERS = "answers"
DECLARED_KEYS = (*DECLARING, ANSWERS)
