"""From a plan and a student's code to scored items. Every verdict is formed here, in the parent.

replay    runs a suite's cases, with the known faults out of the way, up to the next miss
isolate   makes that miss as short as it can be, and finds the call to blame
mend      looks for the small edit that cures it, led by `clues` and checked by a `jury`
examine   repeats those three until the suite passes
charge    decides which operation pays for a fault in a helper or a constructor
score     turns the findings into rubric items, and `present` each fault into a failure
"""
