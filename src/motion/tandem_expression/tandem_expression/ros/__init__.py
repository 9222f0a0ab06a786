"""What the node and the console's panels need of ROS."""
