"""Going to places, following and guiding people, and avoiding what is in the way."""
