"""Motions from Choregraphe, the maker's editor. Its files are parsed, and never executed."""
