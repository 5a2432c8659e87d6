"""An instructor's work: drafting, handing out, auditing, and grading a class."""
