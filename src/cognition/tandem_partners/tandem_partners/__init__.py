"""Joint goals with people: taking the initiative, and tracking their commitment."""
