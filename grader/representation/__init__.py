"""The three representations: their records, and how a state of each is compared and shown."""
