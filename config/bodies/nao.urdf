<?xml version="1.0"?>
<!-- The 26 joints of a Nao V5, under the maker's names. Lengths, limits and speeds are those that
     ros-naoqi's nao_description publishes. With every joint at zero the legs are straight and the
     arms point forwards. A hand runs from 0 (closed) to 1 (open). Shapes are in nao.yaml. -->
<robot name="nao">
  <link name="torso"/>
  <link name="chest_light"/>
  <joint name="chest_light_mount" type="fixed">
    <parent link="torso"/><child link="chest_light"/>
  </joint>

  <link name="neck"/>
  <joint name="HeadYaw" type="revolute">
    <parent link="torso"/><child link="neck"/><origin xyz="0 0 0.1265"/><axis xyz="0 0 1"/>
    <limit lower="-2.08567" upper="2.08567" velocity="8.26797" effort="1.547"/>
  </joint>
  <link name="head"/>
  <joint name="HeadPitch" type="revolute">
    <parent link="neck"/><child link="head"/><origin xyz="0 0 0"/><axis xyz="0 1 0"/>
    <limit lower="-0.671952" upper="0.514872" velocity="7.19407" effort="1.532"/>
  </joint>
  <link name="eyes_light"/>
  <joint name="eyes_light_mount" type="fixed">
    <parent link="head"/><child link="eyes_light"/>
  </joint>
  <link name="ears_light"/>
  <joint name="ears_light_mount" type="fixed">
    <parent link="head"/><child link="ears_light"/>
  </joint>

  <link name="l_shoulder"/>
  <joint name="LShoulderPitch" type="revolute">
    <parent link="torso"/><child link="l_shoulder"/><origin xyz="0 0.098 0.1"/><axis xyz="0 1 0"/>
    <limit lower="-2.08567" upper="2.08567" velocity="8.26797" effort="1.329"/>
  </joint>
  <link name="l_upper_arm"/>
  <joint name="LShoulderRoll" type="revolute">
    <parent link="l_shoulder"/><child link="l_upper_arm"/><origin xyz="0 0 0"/><axis xyz="0 0 1"/>
    <limit lower="-0.314159" upper="1.32645" velocity="7.19407" effort="1.7835"/>
  </joint>
  <link name="l_elbow"/>
  <joint name="LElbowYaw" type="revolute">
    <parent link="l_upper_arm"/><child link="l_elbow"/><origin xyz="0.105 0.015 0"/><axis xyz="1 0 0"/>
    <limit lower="-2.08567" upper="2.08567" velocity="8.26797" effort="1.547"/>
  </joint>
  <link name="l_forearm"/>
  <joint name="LElbowRoll" type="revolute">
    <parent link="l_elbow"/><child link="l_forearm"/><origin xyz="0 0 0"/><axis xyz="0 0 1"/>
    <limit lower="-1.54462" upper="-0.0349066" velocity="7.19407" effort="1.532"/>
  </joint>
  <link name="l_wrist"/>
  <joint name="LWristYaw" type="revolute">
    <parent link="l_forearm"/><child link="l_wrist"/><origin xyz="0.05595 0 0"/><axis xyz="1 0 0"/>
    <limit lower="-1.82387" upper="1.82387" velocity="24.6229" effort="0.4075"/>
  </joint>
  <link name="l_fingers"/>
  <joint name="LHand" type="revolute">
    <parent link="l_wrist"/><child link="l_fingers"/><origin xyz="0.05775 0 0"/><axis xyz="0 -1 0"/>
    <limit lower="0" upper="1.0" velocity="8.33" effort="0.292"/>
  </joint>

  <link name="r_shoulder"/>
  <joint name="RShoulderPitch" type="revolute">
    <parent link="torso"/><child link="r_shoulder"/><origin xyz="0 -0.098 0.1"/><axis xyz="0 1 0"/>
    <limit lower="-2.08567" upper="2.08567" velocity="8.26797" effort="1.329"/>
  </joint>
  <link name="r_upper_arm"/>
  <joint name="RShoulderRoll" type="revolute">
    <parent link="r_shoulder"/><child link="r_upper_arm"/><origin xyz="0 0 0"/><axis xyz="0 0 1"/>
    <limit lower="-1.32645" upper="0.314159" velocity="7.19407" effort="1.7835"/>
  </joint>
  <link name="r_elbow"/>
  <joint name="RElbowYaw" type="revolute">
    <parent link="r_upper_arm"/><child link="r_elbow"/><origin xyz="0.105 -0.015 0"/><axis xyz="1 0 0"/>
    <limit lower="-2.08567" upper="2.08567" velocity="8.26797" effort="1.547"/>
  </joint>
  <link name="r_forearm"/>
  <joint name="RElbowRoll" type="revolute">
    <parent link="r_elbow"/><child link="r_forearm"/><origin xyz="0 0 0"/><axis xyz="0 0 1"/>
    <limit lower="0.0349066" upper="1.54462" velocity="7.19407" effort="1.532"/>
  </joint>
  <link name="r_wrist"/>
  <joint name="RWristYaw" type="revolute">
    <parent link="r_forearm"/><child link="r_wrist"/><origin xyz="0.05595 0 0"/><axis xyz="1 0 0"/>
    <limit lower="-1.82387" upper="1.82387" velocity="24.6229" effort="0.4075"/>
  </joint>
  <link name="r_fingers"/>
  <joint name="RHand" type="revolute">
    <parent link="r_wrist"/><child link="r_fingers"/><origin xyz="0.05775 0 0"/><axis xyz="0 -1 0"/>
    <limit lower="0" upper="1.0" velocity="8.33" effort="0.292"/>
  </joint>

  <link name="l_pelvis"/>
  <joint name="LHipYawPitch" type="revolute">
    <parent link="torso"/><child link="l_pelvis"/><origin xyz="0 0.05 -0.085"/><axis xyz="0 0.707106 -0.707106"/>
    <limit lower="-1.14529" upper="0.740718" velocity="4.16174" effort="3.348"/>
  </joint>
  <link name="l_hip"/>
  <joint name="LHipRoll" type="revolute">
    <parent link="l_pelvis"/><child link="l_hip"/><origin xyz="0 0 0"/><axis xyz="1 0 0"/>
    <limit lower="-0.379435" upper="0.79046" velocity="4.16174" effort="3.348"/>
  </joint>
  <link name="l_thigh"/>
  <joint name="LHipPitch" type="revolute">
    <parent link="l_hip"/><child link="l_thigh"/><origin xyz="0 0 0"/><axis xyz="0 1 0"/>
    <limit lower="-1.53589" upper="0.48398" velocity="6.40239" effort="3.023"/>
  </joint>
  <link name="l_shin"/>
  <joint name="LKneePitch" type="revolute">
    <parent link="l_thigh"/><child link="l_shin"/><origin xyz="0 0 -0.1"/><axis xyz="0 1 0"/>
    <limit lower="-0.0923279" upper="2.11255" velocity="6.40239" effort="3.023"/>
  </joint>
  <link name="l_ankle"/>
  <joint name="LAnklePitch" type="revolute">
    <parent link="l_shin"/><child link="l_ankle"/><origin xyz="0 0 -0.1029"/><axis xyz="0 1 0"/>
    <limit lower="-1.18944" upper="0.922581" velocity="6.40239" effort="3.023"/>
  </joint>
  <link name="l_foot"/>
  <joint name="LAnkleRoll" type="revolute">
    <parent link="l_ankle"/><child link="l_foot"/><origin xyz="0 0 0"/><axis xyz="1 0 0"/>
    <limit lower="-0.397761" upper="0.768992" velocity="4.16174" effort="3.348"/>
  </joint>
  <link name="l_sole"/>
  <joint name="l_sole_mount" type="fixed">
    <parent link="l_foot"/><child link="l_sole"/><origin xyz="0 0 -0.04511"/>
  </joint>
  <link name="l_feet_light"/>
  <joint name="l_feet_light_mount" type="fixed">
    <parent link="l_foot"/><child link="l_feet_light"/>
  </joint>

  <link name="r_pelvis"/>
  <joint name="RHipYawPitch" type="revolute">
    <parent link="torso"/><child link="r_pelvis"/><origin xyz="0 -0.05 -0.085"/><axis xyz="0 0.707106 0.707106"/>
    <limit lower="-1.14529" upper="0.740718" velocity="4.16174" effort="3.348"/>
  </joint>
  <link name="r_hip"/>
  <joint name="RHipRoll" type="revolute">
    <parent link="r_pelvis"/><child link="r_hip"/><origin xyz="0 0 0"/><axis xyz="1 0 0"/>
    <limit lower="-0.79046" upper="0.379435" velocity="4.16174" effort="3.348"/>
  </joint>
  <link name="r_thigh"/>
  <joint name="RHipPitch" type="revolute">
    <parent link="r_hip"/><child link="r_thigh"/><origin xyz="0 0 0"/><axis xyz="0 1 0"/>
    <limit lower="-1.53589" upper="0.48398" velocity="6.40239" effort="3.023"/>
  </joint>
  <link name="r_shin"/>
  <joint name="RKneePitch" type="revolute">
    <parent link="r_thigh"/><child link="r_shin"/><origin xyz="0 0 -0.1"/><axis xyz="0 1 0"/>
    <limit lower="-0.0923279" upper="2.11255" velocity="6.40239" effort="3.023"/>
  </joint>
  <link name="r_ankle"/>
  <joint name="RAnklePitch" type="revolute">
    <parent link="r_shin"/><child link="r_ankle"/><origin xyz="0 0 -0.1029"/><axis xyz="0 1 0"/>
    <limit lower="-1.1863" upper="0.932006" velocity="6.40239" effort="3.023"/>
  </joint>
  <link name="r_foot"/>
  <joint name="RAnkleRoll" type="revolute">
    <parent link="r_ankle"/><child link="r_foot"/><origin xyz="0 0 0"/><axis xyz="1 0 0"/>
    <limit lower="-0.768992" upper="0.397761" velocity="4.16174" effort="3.348"/>
  </joint>
  <link name="r_sole"/>
  <joint name="r_sole_mount" type="fixed">
    <parent link="r_foot"/><child link="r_sole"/><origin xyz="0 0 -0.04511"/>
  </joint>
  <link name="r_feet_light"/>
  <joint name="r_feet_light_mount" type="fixed">
    <parent link="r_foot"/><child link="r_feet_light"/>
  </joint>
</robot>
