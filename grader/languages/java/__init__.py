"""Java, for a course's own assignment. docs/languages.md says what holds.

`language` and `sources` find the files, `compiler` has `tools/Build.java` compile them, and
`program` finds the operations. In the child, `subject` calls them through `objects` and
`tools/Bridge.java`. `dialect` prints steps and scripts, and `skeleton` a starter.
"""
