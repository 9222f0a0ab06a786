# What presses on the robot now. The arrays are parallel: one entry for each sensor.

std_msgs/Header header
string[] names          # fingertips, and links that feel a collision
float32[] forces        # x y z of the force on each, in newtons
float32[] positions     # x y z of each sensor
