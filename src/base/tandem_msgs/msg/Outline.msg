# A tree for people to read, such as a goal stack or a plan hierarchy.
# The arrays are parallel, and a row comes after its parent.

std_msgs/Header header
int32[] parents         # the row above each; -1 at the top
string[] labels
string[] kinds
string[] states
string[] details
float32[] values        # such as a priority; NaN for none
