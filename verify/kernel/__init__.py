"""What a sceptic must trust. It imports the standard library alone."""
