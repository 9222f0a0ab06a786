<?xml version="1.0"?>
<!-- Trisk's arm of six joints and neck of four. Lengths, axes and limits are our own estimates.
     With every joint at zero the upper arm hangs, the forearm points ahead and the hand down.
     Shapes are in trisk.yaml. -->
<robot name="trisk">
  <link name="torso"/>
  <link name="shoulder"/>
  <joint name="shoulder_pan" type="revolute">
    <parent link="torso"/><child link="shoulder"/><origin xyz="0.04 -0.19 1.33"/>
    <axis xyz="0 0 1"/><limit lower="-1.6" upper="1.6" velocity="2.5" effort="80"/>
  </joint>
  <link name="upper_arm"/>
  <joint name="shoulder_lift" type="revolute">
    <parent link="shoulder"/><child link="upper_arm"/><origin xyz="0 0 0"/>
    <axis xyz="0 -1 0"/><limit lower="-1.3" upper="2.0" velocity="2.5" effort="80"/>
  </joint>
  <link name="forearm"/>
  <joint name="elbow" type="revolute">
    <parent link="upper_arm"/><child link="forearm"/><origin xyz="0 0 -0.36"/>
    <axis xyz="0 -1 0"/><limit lower="-1.45" upper="1.15" velocity="2.5" effort="50"/>
  </joint>
  <link name="wrist"/>
  <joint name="wrist_pitch" type="revolute">
    <parent link="forearm"/><child link="wrist"/><origin xyz="0.54 0 0"/>
    <axis xyz="0 -1 0"/><limit lower="-1.2" upper="2.2" velocity="2.5" effort="15"/>
  </joint>
  <link name="carpus"/>
  <joint name="wrist_yaw" type="revolute">
    <parent link="wrist"/><child link="carpus"/><origin xyz="0 0 0"/>
    <axis xyz="1 0 0"/><limit lower="-1.3" upper="1.3" velocity="2.5" effort="15"/>
  </joint>
  <link name="flange"/>
  <joint name="wrist_roll" type="revolute">
    <parent link="carpus"/><child link="flange"/><origin xyz="0 0 0"/>
    <axis xyz="0 0 1"/><limit lower="-3.0" upper="3.0" velocity="2.5" effort="15"/>
  </joint>

  <link name="neck_base"/>
  <joint name="neck_pan" type="revolute">
    <parent link="torso"/><child link="neck_base"/><origin xyz="-0.1 0 1.38"/>
    <axis xyz="0 0 1"/><limit lower="-1.4" upper="1.4" velocity="2.5" effort="15"/>
  </joint>
  <link name="neck"/>
  <joint name="neck_lower_tilt" type="revolute">
    <parent link="neck_base"/><child link="neck"/><origin xyz="0 0 0"/>
    <axis xyz="0 1 0"/><limit lower="-0.5" upper="0.7" velocity="2.5" effort="15"/>
  </joint>
  <link name="neck_top"/>
  <joint name="neck_upper_tilt" type="revolute">
    <parent link="neck"/><child link="neck_top"/><origin xyz="0 0 0.1"/>
    <axis xyz="0 1 0"/><limit lower="-0.6" upper="0.8" velocity="2.5" effort="10"/>
  </joint>
  <link name="head"/>
  <joint name="neck_roll" type="revolute">
    <parent link="neck_top"/><child link="head"/><origin xyz="0 0 0"/>
    <axis xyz="1 0 0"/><limit lower="-0.4" upper="0.4" velocity="2.5" effort="10"/>
  </joint>
</robot>
