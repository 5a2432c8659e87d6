"""The records that all other packages share. The child imports `names`: keep this file empty."""
