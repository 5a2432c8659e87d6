"""The words that parent and child share. `messages` is the parent's typed side of them.

After one line of `Settings`, a request is a line `mode <tab> set-up <tab> steps`, the last two JSON
lists of calls. Its answer is `state <tab> result <tab> state ...`, with an empty state where it
did not change. A result `{"!": ...}` ends the answer: the call did not come back.
"""

from collections.abc import Mapping, Sequence
from typing import Any, TypedDict

# The letters of a mode, as `grader.contract.case.Mode` explains them.
BLIND, LEDGER, SCARCE, RESTORE, WATCH = "b", "m", "s", "r", "w"
BOUNDED = "l"  # Last in a mode, before a number: stop a call that runs more lines than that.

# Requests of another shape start with one of these.
METER = "c"  # The meter answers, with the work of each step.
AS_LOADED = "a"  # Whether the cases so far have left nothing behind: true or false.
REMEDIES = "p"  # These `patches` and `stand_ins` hold from here on. There is no answer.

BUG = "#"  # A reply that starts with this is the child's last, and tells of a bug of the grader.

# Slots of the progress file, which the parent reads when the child hangs or dies.
# BEAT moves while a call is stopped by its count of lines, so that the clock does not come first.
SERIAL, CALL, FILE, LINE, BEAT = range(5)
SLOTS = 5

# Exit statuses of a child that cannot go on.
PIPE_CLOSED = 95
OUT_OF_FILES = 96
OUT_OF_MEMORY = 97
THREAD_LEFT = 98
NO_INPUT = 99

# JSON has no tuples, so an argument that is one travels as `{TUPLE: [...]}`.
TUPLE = "tuple"

# More members than any collection in a test has.
MOST_MEMBERS = 20_000

# The file name of a stand-in's outermost frame, and the global variable that names its operation.
STAND_IN, STANDS_FOR = "<stand-in>", "__stands_for__"


class Signature(TypedDict):
    params: list[str]
    optional: int
    handles: int
    returns: str
    makes: str
    role: str
    graded: bool
    call: str


class Settings(TypedDict):
    """What a child is told: names and shapes, and no answers.

    `extra` is the dialect's own. Under "readable" it may list more paths that the child needs.
    """

    subject: str
    operations: dict[str, Signature]
    graph_class: str
    records: Mapping[str, Mapping[str, Sequence[str]]]
    allocators: Sequence[str]
    aliases: Mapping[str, Sequence[str]]
    imports: Sequence[str]
    site: Sequence[str]
    memory_mb: int
    main: str
    others: Sequence[str]
    given: Sequence[str]
    files: dict[str, str]
    skip: list[list[Any]]
    metered: bool
    extra: Any
