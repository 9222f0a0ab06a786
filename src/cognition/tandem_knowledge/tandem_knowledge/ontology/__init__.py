"""The ontology server: facts, what follows from them, and who believes them."""
