"""Starting, confining, timing and ending the child process."""
