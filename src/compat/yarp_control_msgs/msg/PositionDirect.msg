string[] names
float64[] positions
