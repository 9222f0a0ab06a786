"""REEM, through PAL's controllers."""
