<?xml version="1.0"?>
<!-- The FACS head's 23 joints, each named for the muscle or the part that it stands for. The
     face's speeds are those of the paper's servos. Sizes and limits are estimates. -->
<robot name="facs_head">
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
  <link name="left_inner_brow_pad"/>
  <joint name="left_inner_brow" type="revolute">
    <parent link="head"/><child link="left_inner_brow_pad"/><origin xyz="0 0.02 0.15"/>
    <axis xyz="0 -1 0"/><limit lower="-0.15" upper="0.2" velocity="10.4" effort="1"/>
  </joint>
  <link name="left_outer_brow_pad"/>
  <joint name="left_outer_brow" type="revolute">
    <parent link="head"/><child link="left_outer_brow_pad"/><origin xyz="0 0.05 0.15"/>
    <axis xyz="0 -1 0"/><limit lower="-0.15" upper="0.2" velocity="10.4" effort="1"/>
  </joint>
  <link name="left_eye_gimbal"/>
  <joint name="left_eye_tilt" type="revolute">
    <parent link="head"/><child link="left_eye_gimbal"/><origin xyz="0.078 0.04 0.12"/>
    <axis xyz="0 1 0"/><limit lower="-0.5" upper="0.5" velocity="10.4" effort="1"/>
  </joint>
  <link name="left_eye"/>
  <joint name="left_eye_pan" type="revolute">
    <parent link="left_eye_gimbal"/><child link="left_eye"/><origin xyz="0 0 0"/>
    <axis xyz="0 0 1"/><limit lower="-0.7" upper="0.7" velocity="10.4" effort="1"/>
  </joint>
  <link name="left_upper_lid_shell"/>
  <joint name="left_upper_lid" type="revolute">
    <parent link="head"/><child link="left_upper_lid_shell"/><origin xyz="0.078 0.04 0.12"/>
    <axis xyz="0 1 0"/><limit lower="-0.35" upper="1.1" velocity="10.4" effort="1"/>
  </joint>
  <link name="left_lower_lid_shell"/>
  <joint name="left_lower_lid" type="revolute">
    <parent link="head"/><child link="left_lower_lid_shell"/><origin xyz="0.078 0.04 0.12"/>
    <axis xyz="0 -1 0"/><limit lower="-0.1" upper="0.5" velocity="10.4" effort="1"/>
  </joint>
  <link name="left_upper_lip"/>
  <joint name="left_levator" type="revolute">
    <parent link="head"/><child link="left_upper_lip"/><origin xyz="0.03 0.012 0.06"/>
    <axis xyz="0 -1 0"/><limit lower="-0.05" upper="0.2" velocity="10.4" effort="1"/>
  </joint>
  <link name="left_lip_corner"/>
  <joint name="left_zygomaticus" type="revolute">
    <parent link="head"/><child link="left_lip_corner"/><origin xyz="0.03 0.035 0.055"/>
    <axis xyz="0 -1 0"/><limit lower="-0.25" upper="0.3" velocity="10.4" effort="1"/>
  </joint>
  <link name="right_inner_brow_pad"/>
  <joint name="right_inner_brow" type="revolute">
    <parent link="head"/><child link="right_inner_brow_pad"/><origin xyz="0 -0.02 0.15"/>
    <axis xyz="0 -1 0"/><limit lower="-0.15" upper="0.2" velocity="10.4" effort="1"/>
  </joint>
  <link name="right_outer_brow_pad"/>
  <joint name="right_outer_brow" type="revolute">
    <parent link="head"/><child link="right_outer_brow_pad"/><origin xyz="0 -0.05 0.15"/>
    <axis xyz="0 -1 0"/><limit lower="-0.15" upper="0.2" velocity="10.4" effort="1"/>
  </joint>
  <link name="right_eye_gimbal"/>
  <joint name="right_eye_tilt" type="revolute">
    <parent link="head"/><child link="right_eye_gimbal"/><origin xyz="0.078 -0.04 0.12"/>
    <axis xyz="0 1 0"/><limit lower="-0.5" upper="0.5" velocity="10.4" effort="1"/>
  </joint>
  <link name="right_eye"/>
  <joint name="right_eye_pan" type="revolute">
    <parent link="right_eye_gimbal"/><child link="right_eye"/><origin xyz="0 0 0"/>
    <axis xyz="0 0 1"/><limit lower="-0.7" upper="0.7" velocity="10.4" effort="1"/>
  </joint>
  <link name="right_upper_lid_shell"/>
  <joint name="right_upper_lid" type="revolute">
    <parent link="head"/><child link="right_upper_lid_shell"/><origin xyz="0.078 -0.04 0.12"/>
    <axis xyz="0 1 0"/><limit lower="-0.35" upper="1.1" velocity="10.4" effort="1"/>
  </joint>
  <link name="right_lower_lid_shell"/>
  <joint name="right_lower_lid" type="revolute">
    <parent link="head"/><child link="right_lower_lid_shell"/><origin xyz="0.078 -0.04 0.12"/>
    <axis xyz="0 -1 0"/><limit lower="-0.1" upper="0.5" velocity="10.4" effort="1"/>
  </joint>
  <link name="right_upper_lip"/>
  <joint name="right_levator" type="revolute">
    <parent link="head"/><child link="right_upper_lip"/><origin xyz="0.03 -0.012 0.06"/>
    <axis xyz="0 -1 0"/><limit lower="-0.05" upper="0.2" velocity="10.4" effort="1"/>
  </joint>
  <link name="right_lip_corner"/>
  <joint name="right_zygomaticus" type="revolute">
    <parent link="head"/><child link="right_lip_corner"/><origin xyz="0.03 -0.035 0.055"/>
    <axis xyz="0 -1 0"/><limit lower="-0.25" upper="0.3" velocity="10.4" effort="1"/>
  </joint>
  <link name="jaw_hinge"/>
  <joint name="jaw_thrust" type="revolute">
    <parent link="head"/><child link="jaw_hinge"/><origin xyz="0.01 0 0.15"/>
    <axis xyz="0 -1 0"/><limit lower="0" upper="0.08" velocity="5.2" effort="1"/>
  </joint>
  <link name="lower_jaw"/>
  <joint name="jaw" type="revolute">
    <parent link="jaw_hinge"/><child link="lower_jaw"/><origin xyz="0 0 -0.09"/>
    <axis xyz="0 1 0"/><limit lower="0" upper="0.35" velocity="5.2" effort="1"/>
  </joint>
  <link name="left_lower_lip"/>
  <joint name="left_mentalis" type="revolute">
    <parent link="lower_jaw"/><child link="left_lower_lip"/><origin xyz="0.02 0.012 -0.015"/>
    <axis xyz="0 -1 0"/><limit lower="-0.15" upper="0.15" velocity="10.4" effort="1"/>
  </joint>
  <link name="right_lower_lip"/>
  <joint name="right_mentalis" type="revolute">
    <parent link="lower_jaw"/><child link="right_lower_lip"/><origin xyz="0.02 -0.012 -0.015"/>
    <axis xyz="0 -1 0"/><limit lower="-0.15" upper="0.15" velocity="10.4" effort="1"/>
  </joint>
</robot>
