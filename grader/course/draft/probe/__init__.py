"""The process that runs a solution to see how it is called. Nothing here runs in the parent."""
