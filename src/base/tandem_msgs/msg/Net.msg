# A Petri net as it runs. Arcs and positions count the places first, and then the transitions.

std_msgs/Header header
string name             # a net within another is "outer/inner"
string state            # running, done, or the failure that ended it
string[] places
uint32[] tokens
string[] activities     # what a token in each place does, in words; empty for nothing
string[] transitions
string[] triggers       # what each transition waits for, in words; empty for nothing
uint32[] sources        # of each arc
uint32[] targets
uint32[] weights
float32[] positions     # x y of each place and transition
string fired            # the transition that led to this marking; empty at the start
