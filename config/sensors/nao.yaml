# The simulated Nao notices people before it, so that it can walk up to one.
format: 1
people: {}
