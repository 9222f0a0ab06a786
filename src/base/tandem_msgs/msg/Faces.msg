# The faces in one picture. The arrays are parallel and flat.

std_msgs/Header header
string[] ids            # of tracks: the same for as long as a face stays in view
string[] names          # empty for someone who is not enrolled
float32[] boxes         # left, top, width and height of each, as shares of the picture's
float32[] positions     # x y z of each, in the header's frame
float32[] angles        # roll, pitch and yaw of each, in radians
string[] emotions
string[] emotion_names
float32[] beliefs       # for each face, the probability of each of `emotion_names`
string[] unit_names     # action units, such as AU12
float32[] intensities   # for each face, that of each of `unit_names`, from 0 to 1
