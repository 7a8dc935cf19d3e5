version: "2"
linters:
  default: standard
  enable: [errorlint, ineffassign, unconvert, unparam]
formatters:
  enable: [gofmt]
