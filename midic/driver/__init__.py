"""Runs the stages, from the table of formats and the table of passes."""
