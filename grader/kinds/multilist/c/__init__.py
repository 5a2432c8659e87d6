"""The multilist in C.

`builder` runs first, in a confined process of its own, and makes two libraries: the student's, and
`runtime`, which replaces malloc and reads the records. `subject`, in the child, only loads them.
"""
