# The infrared spots that a WiiMote's camera sees now, in no particular order.

std_msgs/Header header
float32[] pixels        # column and row of each, on a grid of 1024 by 768
