"""What a batch writes and says about the class as a whole."""
