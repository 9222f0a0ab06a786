"""The iCub, through YARP's ROS 2 control boards."""
