"""The multilist in C."""
