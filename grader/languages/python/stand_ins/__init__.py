"""Right versions of single operations, which work on a student's own records.

`bundling` runs in the parent. The other modules, and each kind's stand-ins, are never imported by
a child: it is sent, as text, just the definitions that one operation needs.
"""
