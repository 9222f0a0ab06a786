# The robot's interaction agents: one for each person or group. The arrays are parallel.

std_msgs/Header header
string[] names
string[] members        # of a group, separated by commas
bool[] known            # whether the robot has met them before
string[] means          # how it would address them now: speech, screen or gesture
float32[] trust         # 0 to 1
float32[] commitment    # the probability that they still want the goal; NaN with no goal
string[] goals          # in words; empty for none
string[] states         # of each goal: proposed, accepted, refused, achieved, impossible or unwanted
