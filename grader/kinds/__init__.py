"""One folder for each kind of assignment."""
