# What the robot's face shows now.

std_msgs/Header header
string emotion
string[] units          # action units, such as AU12
float32[] intensities   # from 0 to 1
float32[2] gaze         # yaw and pitch of the eyes, in radians
float32[3] head         # roll, pitch and yaw
