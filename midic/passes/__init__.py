"""Passes: each makes a new Song from a Song."""
