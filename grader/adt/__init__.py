"""The abstract data types. Each is declared once, as a table of operations."""
