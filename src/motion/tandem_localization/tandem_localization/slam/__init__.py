"""FastSLAM 2.0 with a fish-eye camera that looks up at the lights."""
