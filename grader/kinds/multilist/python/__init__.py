"""The multilist in Python."""
