"""Three graph representations. Each module stands alone, so it can be shown or handed out."""
