"""The `cost` item: work that grows faster than the operation's stated cost."""
