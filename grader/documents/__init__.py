"""YAML files that a person writes, read so that each value knows its line."""
