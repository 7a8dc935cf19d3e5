"""The public functions on graphs. Each checks its options into a Request, solves it and reads the reply as a result."""
