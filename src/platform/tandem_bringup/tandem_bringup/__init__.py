"""The launch file, the command line and the scenario player."""
