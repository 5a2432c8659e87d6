"""A fault in words, a picture and a script."""
