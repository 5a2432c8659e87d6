"""The multilist: leaders and trailers, in Python or C."""
