"""Work on files and folders: their settings, finding songs, running many, and golden files."""
