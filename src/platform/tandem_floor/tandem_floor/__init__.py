"""A simulated floor from any map: a mobile base, its sensors, people and furniture."""
