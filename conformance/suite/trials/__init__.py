"""What every kind of trial shares: its folder, its date, and the user's settings for the bench."""
