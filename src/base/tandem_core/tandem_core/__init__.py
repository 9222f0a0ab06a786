"""Values, errors and file loading that every Tandem package shares."""
