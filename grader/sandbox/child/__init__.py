"""What runs beside the student's code. It needs the standard library alone, and gets no answers.

After one line of settings, a request is a line `mode <tab> set-up <tab> steps`, the last two JSON
lists of calls. Its answer is `state <tab> result <tab> state ...`, with an empty state where it
did not change. A result `{"!": ...}` ends the answer: the call did not come back.
"""
