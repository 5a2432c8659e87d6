"""Compiling a C submission under confinement, and reading what it declares."""
