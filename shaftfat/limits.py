"""Sizes past which input is refused at once. All lie far above real use."""

MAX_FILE_BYTES = 200_000_000
MAX_CASE_BYTES = 5_000_000
MAX_ROWS = 5_000_000
MAX_SERIES = 1_000
MAX_REPLICATES = 1_000_000
