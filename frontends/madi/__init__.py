"""MADI to Song. `text` and `json` read its two notations, and `builder` gives them meaning."""
