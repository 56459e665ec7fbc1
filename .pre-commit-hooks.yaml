# An include may have any name, so both hooks get every file, and midic finds the songs that use it.
- id: midic-check
  name: midic check
  description: Reports the errors in the songs that a commit affects.
  entry: midic check --affected
  args: ["--"]
  language: python
  require_serial: true

- id: midic-test
  name: midic test
  description: Compares the songs that a commit affects with their golden files.
  entry: midic test --affected
  args: ["--"]
  language: python
  require_serial: true
