"""The servos of Muecas and of the FACS head."""
