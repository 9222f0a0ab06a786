"""Where navigation meets Nav2 and the console."""
