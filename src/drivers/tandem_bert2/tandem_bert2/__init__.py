"""BERT2's EPOS controllers over CANopen, and its motion capture."""
