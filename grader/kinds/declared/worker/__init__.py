"""The process that runs an instructor's code: the solution and its checks."""
