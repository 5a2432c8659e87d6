"""What the kinds that ship with the grader share: a reference, a model, and states as facts."""
