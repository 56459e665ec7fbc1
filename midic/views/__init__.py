"""A song as text for the terminal: a summary, a piano roll, a list of events."""
