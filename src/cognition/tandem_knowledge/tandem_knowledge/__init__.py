"""What the robot was taught and what it holds true: library, ontology and exchange."""
