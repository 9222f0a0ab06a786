"""Plan hierarchies: conditions, plan fragments and actions, chosen by their success rates."""
