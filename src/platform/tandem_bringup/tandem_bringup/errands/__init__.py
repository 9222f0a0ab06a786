"""`tandem errands`: staging a service command in a simulated flat, and judging what comes of it."""
