"""Comparing, shrinking, blaming and scoring. Every verdict is formed here, in the parent."""
