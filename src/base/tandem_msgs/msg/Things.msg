# What one source sees (`egosphere/detections`), or all that the robot knows of (`egosphere/scene`).
# Arrays are parallel and flat, because nested messages cost Python seventy times as much.
# A source must fill `ids` and `positions`; any other array may be left empty.

std_msgs/Header header
string source

string[] ids
string[] kinds          # object (the default), hand, head or body
string[] agents         # whose hand, head or body it is; "robot" for the robot's own
string[] shapes         # ball, block, cylinder, cup, box, or empty when unknown
string[] colours
float32[] positions     # x y z of each centre, in metres
float32[] orientations  # x y z w
float32[] sizes         # extents along each thing's own x y z, in metres
float32[] confidences   # 0 to 1

# Filled in by the egosphere.
float32[] spherical     # radius, azimuth and elevation about the frame's origin
uint8[] visible
float32[] ages          # seconds since each was last measured
