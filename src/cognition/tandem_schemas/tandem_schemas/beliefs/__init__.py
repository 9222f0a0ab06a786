"""The belief context: schemas, their histories, and the processes that keep them true."""
