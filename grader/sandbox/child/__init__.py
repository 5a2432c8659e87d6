"""What runs beside the student's code. It needs the standard library alone, and gets no answers."""
