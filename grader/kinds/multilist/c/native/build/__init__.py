"""Building a C submission. This runs in a confined process, since the compiler reads the student's
text and pyelftools reads what the compiler made of it. None of the student's code runs here.
"""
