"""Counting the work of a call, in the child."""
