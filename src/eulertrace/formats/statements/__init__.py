"""What an input states about itself: its direction, its sizes and its columns."""
