"""The Object Schema Model: table-top language grounded in sight and touch."""
