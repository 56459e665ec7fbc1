"""Song to MADI. `document` picks what MADI can hold; `text` and `json` write its two notations."""
