version: "2"
linters:
  default: standard
  enable:
    - copyloopvar
    - errorlint
    - gocritic
    - intrange
    - misspell
    - nilerr
    - predeclared
    - revive
    - unconvert
    - unparam
    - wastedassign
  settings:
    misspell:
      locale: UK
      ignore-rules: [center, centimeter, color, colors, factorize, gray, millimeter] # names in APIs
  exclusions:
    presets: []
formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/tdmie/tdmie]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
