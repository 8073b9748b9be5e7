"""What a recorded broadcast says, as against how it is sent: the facts behind its doubts and its station sheet."""
