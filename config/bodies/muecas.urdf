<?xml version="1.0"?>
<!-- Muecas: the head's 12 joints, and the 4 eyelids of its avatar. The paper gives only their
     number, so which they are, and their sizes, limits and speeds, are estimates. -->
<robot name="muecas">
  <link name="stand"/>
  <link name="neck"/>
  <joint name="neck_yaw" type="revolute">
    <parent link="stand"/><child link="neck"/><origin xyz="0 0 1.24"/>
    <axis xyz="0 0 1"/><limit lower="-1.0" upper="1.0" velocity="2.0" effort="1"/>
  </joint>
  <link name="atlas"/>
  <joint name="neck_pitch" type="revolute">
    <parent link="neck"/><child link="atlas"/><origin xyz="0 0 0.06"/>
    <axis xyz="0 1 0"/><limit lower="-0.5" upper="0.5" velocity="2.0" effort="1"/>
  </joint>
  <link name="head"/>
  <joint name="neck_roll" type="revolute">
    <parent link="atlas"/><child link="head"/><origin xyz="0 0 0"/>
    <axis xyz="1 0 0"/><limit lower="-0.35" upper="0.35" velocity="2.0" effort="1"/>
  </joint>
  <link name="eye_bar"/>
  <joint name="eyes_tilt" type="revolute">
    <parent link="head"/><child link="eye_bar"/><origin xyz="0.078 0 0.12"/>
    <axis xyz="0 1 0"/><limit lower="-0.5" upper="0.5" velocity="6" effort="1"/>
  </joint>
  <link name="left_eye"/>
  <joint name="left_eye_pan" type="revolute">
    <parent link="eye_bar"/><child link="left_eye"/><origin xyz="0 0.04 0"/>
    <axis xyz="0 0 1"/><limit lower="-0.7" upper="0.7" velocity="6" effort="1"/>
  </joint>
  <link name="left_brow_arm"/>
  <joint name="left_brow_lift" type="revolute">
    <parent link="head"/><child link="left_brow_arm"/><origin xyz="0 0.04 0.15"/>
    <axis xyz="0 -1 0"/><limit lower="-0.15" upper="0.2" velocity="4" effort="1"/>
  </joint>
  <link name="left_brow"/>
  <joint name="left_brow_tilt" type="revolute">
    <parent link="left_brow_arm"/><child link="left_brow"/><origin xyz="0.09 0 0.01"/>
    <axis xyz="-1 0 0"/><limit lower="-0.5" upper="0.5" velocity="5" effort="1"/>
  </joint>
  <link name="left_upper_lid_shell"/>
  <joint name="left_upper_lid" type="revolute">
    <parent link="head"/><child link="left_upper_lid_shell"/><origin xyz="0.078 0.04 0.12"/>
    <axis xyz="0 1 0"/><limit lower="-0.35" upper="1.1" velocity="10" effort="1"/>
  </joint>
  <link name="left_lower_lid_shell"/>
  <joint name="left_lower_lid" type="revolute">
    <parent link="head"/><child link="left_lower_lid_shell"/><origin xyz="0.078 0.04 0.12"/>
    <axis xyz="0 -1 0"/><limit lower="-0.1" upper="0.5" velocity="10" effort="1"/>
  </joint>
  <link name="right_eye"/>
  <joint name="right_eye_pan" type="revolute">
    <parent link="eye_bar"/><child link="right_eye"/><origin xyz="0 -0.04 0"/>
    <axis xyz="0 0 1"/><limit lower="-0.7" upper="0.7" velocity="6" effort="1"/>
  </joint>
  <link name="right_brow_arm"/>
  <joint name="right_brow_lift" type="revolute">
    <parent link="head"/><child link="right_brow_arm"/><origin xyz="0 -0.04 0.15"/>
    <axis xyz="0 -1 0"/><limit lower="-0.15" upper="0.2" velocity="4" effort="1"/>
  </joint>
  <link name="right_brow"/>
  <joint name="right_brow_tilt" type="revolute">
    <parent link="right_brow_arm"/><child link="right_brow"/><origin xyz="0.09 0 0.01"/>
    <axis xyz="1 0 0"/><limit lower="-0.5" upper="0.5" velocity="5" effort="1"/>
  </joint>
  <link name="right_upper_lid_shell"/>
  <joint name="right_upper_lid" type="revolute">
    <parent link="head"/><child link="right_upper_lid_shell"/><origin xyz="0.078 -0.04 0.12"/>
    <axis xyz="0 1 0"/><limit lower="-0.35" upper="1.1" velocity="10" effort="1"/>
  </joint>
  <link name="right_lower_lid_shell"/>
  <joint name="right_lower_lid" type="revolute">
    <parent link="head"/><child link="right_lower_lid_shell"/><origin xyz="0.078 -0.04 0.12"/>
    <axis xyz="0 -1 0"/><limit lower="-0.1" upper="0.5" velocity="10" effort="1"/>
  </joint>
  <link name="lower_jaw"/>
  <joint name="jaw" type="revolute">
    <parent link="head"/><child link="lower_jaw"/><origin xyz="0.01 0 0.06"/>
    <axis xyz="0 1 0"/><limit lower="0" upper="0.35" velocity="5" effort="1"/>
  </joint>
  <link name="lip_bar"/>
  <joint name="lip_corners" type="revolute">
    <parent link="head"/><child link="lip_bar"/><origin xyz="0.03 0 0.055"/>
    <axis xyz="0 -1 0"/><limit lower="-0.25" upper="0.3" velocity="5" effort="1"/>
  </joint>
</robot>
