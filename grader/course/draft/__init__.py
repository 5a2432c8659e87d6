"""`grade init`: from a solution alone, the first draft of its assignment file."""
