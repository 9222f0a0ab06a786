"""Robot bodies: URDF, joint groups and MuJoCo models from a body file."""
