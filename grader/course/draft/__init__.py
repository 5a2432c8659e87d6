"""`grade init`: from a solution alone, the first draft of its assignment file.

1. `sources` reads what the solution defines, and `targets` what could be an operation.
2. `building` finds the calls that make a graph, and `operations` what each operation takes.
3. `structure` finds the listings, the direction and the fields.
4. `answers` chooses how each answer is compared, and `odd_calls` which odd values are graded.
5. `proof` grades the solution against the draft, and `writing` gives the text.

Names only say what to try first. `trials` runs each guess in the declared kind's worker.
"""
