"""What a part of a question can ask for: its wording, its working and its marks."""
