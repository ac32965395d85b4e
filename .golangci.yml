version: "2"
run:
  tests: true
linters:
  default: standard
  enable:
    - copyloopvar
    - errorlint
    - gocritic
    - intrange
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
  settings:
    errcheck:
      # Notes on standard error have nowhere to report a failure, and buffered
      # writers report theirs when flushed.
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    rules:
      # The literal algorithms keep the paper's capital letters.
      - path: codec/.*_test\.go
        text: captLocal
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
