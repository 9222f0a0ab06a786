<?xml version="1.0"?>
<!-- REEM's upper body, with the names that PAL gives its joints. Lengths, axes and limits are
     our estimates, not the maker's. At zero the arms hang. Shapes are in reem.yaml. -->
<robot name="reem">
  <link name="chassis"/>
  <link name="torso_1_link"/>
  <joint name="torso_1_joint" type="revolute">
    <parent link="chassis"/><child link="torso_1_link"/><origin xyz="0.06 0 0.85"/>
    <axis xyz="0 0 1"/><limit lower="-1.3" upper="1.3" velocity="3" effort="200"/>
  </joint>
  <link name="torso_2_link"/>
  <joint name="torso_2_joint" type="revolute">
    <parent link="torso_1_link"/><child link="torso_2_link"/><origin xyz="0 0 0.05"/>
    <axis xyz="0 1 0"/><limit lower="-0.26" upper="0.7" velocity="3" effort="200"/>
  </joint>
  <link name="head_1_link"/>
  <joint name="head_1_joint" type="revolute">
    <parent link="torso_2_link"/><child link="head_1_link"/><origin xyz="0 0 0.52"/>
    <axis xyz="0 0 1"/><limit lower="-1.3" upper="1.3" velocity="3" effort="10"/>
  </joint>
  <link name="head_2_link"/>
  <joint name="head_2_joint" type="revolute">
    <parent link="head_1_link"/><child link="head_2_link"/><origin xyz="0 0 0.05"/>
    <axis xyz="0 1 0"/><limit lower="-0.3" upper="0.8" velocity="3" effort="10"/>
  </joint>

  <link name="arm_left_1_link"/>
  <joint name="arm_left_1_joint" type="revolute">
    <parent link="torso_2_link"/><child link="arm_left_1_link"/><origin xyz="0 0.22 0.42"/>
    <axis xyz="0 -1 0"/><limit lower="-0.8" upper="3.0" velocity="3" effort="60"/>
  </joint>
  <link name="arm_left_2_link"/>
  <joint name="arm_left_2_joint" type="revolute">
    <parent link="arm_left_1_link"/><child link="arm_left_2_link"/><origin xyz="0 0 0"/>
    <axis xyz="1 0 0"/><limit lower="-0.2" upper="2.0" velocity="3" effort="60"/>
  </joint>
  <link name="arm_left_3_link"/>
  <joint name="arm_left_3_joint" type="revolute">
    <parent link="arm_left_2_link"/><child link="arm_left_3_link"/><origin xyz="0 0 0"/>
    <axis xyz="0 0 -1"/><limit lower="-1.6" upper="1.6" velocity="3" effort="30"/>
  </joint>
  <link name="arm_left_4_link"/>
  <joint name="arm_left_4_joint" type="revolute">
    <parent link="arm_left_3_link"/><child link="arm_left_4_link"/><origin xyz="0 0 -0.32"/>
    <axis xyz="0 -1 0"/><limit lower="0.1" upper="2.3" velocity="3" effort="30"/>
  </joint>
  <link name="arm_left_5_link"/>
  <joint name="arm_left_5_joint" type="revolute">
    <parent link="arm_left_4_link"/><child link="arm_left_5_link"/><origin xyz="0 0 0"/>
    <axis xyz="0 0 -1"/><limit lower="-2.0" upper="2.0" velocity="3" effort="10"/>
  </joint>
  <link name="arm_left_6_link"/>
  <joint name="arm_left_6_joint" type="revolute">
    <parent link="arm_left_5_link"/><child link="arm_left_6_link"/><origin xyz="0 0 -0.3"/>
    <axis xyz="-1 0 0"/><limit lower="-1.4" upper="1.4" velocity="3" effort="10"/>
  </joint>
  <link name="arm_left_7_link"/>
  <joint name="arm_left_7_joint" type="revolute">
    <parent link="arm_left_6_link"/><child link="arm_left_7_link"/><origin xyz="0 0 0"/>
    <axis xyz="0 -1 0"/><limit lower="-1.0" upper="1.0" velocity="3" effort="10"/>
  </joint>

  <link name="arm_right_1_link"/>
  <joint name="arm_right_1_joint" type="revolute">
    <parent link="torso_2_link"/><child link="arm_right_1_link"/><origin xyz="0 -0.22 0.42"/>
    <axis xyz="0 -1 0"/><limit lower="-0.8" upper="3.0" velocity="3" effort="60"/>
  </joint>
  <link name="arm_right_2_link"/>
  <joint name="arm_right_2_joint" type="revolute">
    <parent link="arm_right_1_link"/><child link="arm_right_2_link"/><origin xyz="0 0 0"/>
    <axis xyz="-1 0 0"/><limit lower="-0.2" upper="2.0" velocity="3" effort="60"/>
  </joint>
  <link name="arm_right_3_link"/>
  <joint name="arm_right_3_joint" type="revolute">
    <parent link="arm_right_2_link"/><child link="arm_right_3_link"/><origin xyz="0 0 0"/>
    <axis xyz="0 0 1"/><limit lower="-1.6" upper="1.6" velocity="3" effort="30"/>
  </joint>
  <link name="arm_right_4_link"/>
  <joint name="arm_right_4_joint" type="revolute">
    <parent link="arm_right_3_link"/><child link="arm_right_4_link"/><origin xyz="0 0 -0.32"/>
    <axis xyz="0 -1 0"/><limit lower="0.1" upper="2.3" velocity="3" effort="30"/>
  </joint>
  <link name="arm_right_5_link"/>
  <joint name="arm_right_5_joint" type="revolute">
    <parent link="arm_right_4_link"/><child link="arm_right_5_link"/><origin xyz="0 0 0"/>
    <axis xyz="0 0 1"/><limit lower="-2.0" upper="2.0" velocity="3" effort="10"/>
  </joint>
  <link name="arm_right_6_link"/>
  <joint name="arm_right_6_joint" type="revolute">
    <parent link="arm_right_5_link"/><child link="arm_right_6_link"/><origin xyz="0 0 -0.3"/>
    <axis xyz="1 0 0"/><limit lower="-1.4" upper="1.4" velocity="3" effort="10"/>
  </joint>
  <link name="arm_right_7_link"/>
  <joint name="arm_right_7_joint" type="revolute">
    <parent link="arm_right_6_link"/><child link="arm_right_7_link"/><origin xyz="0 0 0"/>
    <axis xyz="0 -1 0"/><limit lower="-1.0" upper="1.0" velocity="3" effort="10"/>
  </joint>
</robot>
