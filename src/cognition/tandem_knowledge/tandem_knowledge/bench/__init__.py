"""`tandem bench knowledge`."""
