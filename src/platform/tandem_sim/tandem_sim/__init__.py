"""A MuJoCo table top with a robot, things, people and imperfect sensors."""
