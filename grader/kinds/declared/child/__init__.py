"""What runs beside a student's code. It needs the standard library alone."""
