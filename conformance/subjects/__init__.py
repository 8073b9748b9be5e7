"""What is judged: an implementation, recordings and evidence."""
