# The ceiling landmarks that a StarGazer sees now. None in a dead zone.

std_msgs/Header header
int32[] ids
float32[] poses         # x y z yaw of each, in the header's frame
