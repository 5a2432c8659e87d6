"""A multilist in C as the subject of the replay.

`build` runs first, in a confined process of its own, and makes two libraries: the student's, and
`runtime`, which stands in for malloc and reads the records. The child only loads them.
"""

from grader.kinds.multilist.c.native.subject import NativeSubject

__all__ = ["NativeSubject"]
