"""The words that parent and child share."""

# Modes of a request.
BLIND = "b"  # leave the fields unread
LEDGER = "m"  # answer with a call's memory faults, if it has any
SCARCE = "s"  # an allocation may be made to fail
RESTORE = "r"  # first put the module's own variables back as they were after loading
WATCH = "w"  # end the answer with what each call did inside; stop a call that runs too many lines
# Digits after WATCH stop the last call as it begins its inner call of that number.
METER = "c"  # first in a mode: the meter answers instead, with the work of each step

# Slots of the progress file, which the parent reads when the child hangs or dies.
# BEAT moves while a call is stopped by its count of lines, so that the clock does not come first.
# INNER counts the operations that a watched call has called.
SERIAL, CALL, FILE, LINE, BEAT, INNER = range(6)
SLOTS = 6

# Exit statuses of a child that cannot go on.
OUT_OF_MEMORY = 97
THREAD_LEFT = 98
NO_INPUT = 99

# More members than any collection in a test has.
MOST_MEMBERS = 20_000
