"""This machine: whole files, the cache, and processes that end with their owner."""
