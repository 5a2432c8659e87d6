"""The keys of a trace and of its steps, which are the same in every kind of assignment."""

TRACE_KEYS = ("name", "item", "steps", "hidden", "hint")
STEP_KEYS = ("as", "returns", "raises", "expect", "failing_allocation")
