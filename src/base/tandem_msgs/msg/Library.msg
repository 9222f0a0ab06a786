# Everything that the robot has been taught, as the YAML documents that it is stored in.

uint64 revision         # grows with every change, also across restarts
string[] documents
