# One stretch of activity, and the action that it was recognised as.

uint64 id               # names this observation to `recognition/teach`
builtin_interfaces/Time start
builtin_interfaces/Time end
string action           # empty when the action is unknown
string agent            # empty when things moved by themselves
string[] objects        # ids: in the order of the taught sentence, or else the most involved first
float32[] positions     # x y z of each object when the activity ended
float32 confidence
string reason           # why, in words
