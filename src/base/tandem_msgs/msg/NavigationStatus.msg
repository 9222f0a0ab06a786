# What the base is doing.

string IDLE=idle
string MOVING=moving
string WAITING=waiting  # for a person
string BLOCKED=blocked
string LOST=lost

std_msgs/Header header
string state
string goal             # a place's name, a person, or "x y"
string cause            # why it is not moving, in words
float32 remaining       # metres along the path
float32 travelled       # metres since the goal was given
string[] zones          # those that the robot is in
