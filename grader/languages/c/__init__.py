"""C submissions."""
