"""How fast and how light the stack is, by the wall clock and over real DDS."""
