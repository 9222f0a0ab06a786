<?xml version="1.0"?>
<!-- BERT2's 18 joints. Lengths and limits are estimates for a torso of an adult's size, not the
     maker's. With every joint at zero the arms hang, thumbs forwards. Shapes are in bert2.yaml. -->
<robot name="bert2">
  <link name="pedestal"/>
  <link name="pelvis"/>
  <joint name="hip_rotation" type="revolute">
    <parent link="pedestal"/><child link="pelvis"/><origin xyz="0 0 0.8"/>
    <axis xyz="0 0 1"/><limit lower="-1.0" upper="1.0" velocity="2.5" effort="150"/>
  </joint>
  <link name="chest"/>
  <joint name="hip_flexion" type="revolute">
    <parent link="pelvis"/><child link="chest"/><origin xyz="0 0 0.05"/>
    <axis xyz="0 1 0"/><limit lower="-0.2" upper="0.7" velocity="2.5" effort="150"/>
  </joint>
  <link name="neck"/>
  <joint name="neck_rotation" type="revolute">
    <parent link="chest"/><child link="neck"/><origin xyz="0 0 0.48"/>
    <axis xyz="0 0 1"/><limit lower="-1.3" upper="1.3" velocity="2.5" effort="10"/>
  </joint>
  <link name="head"/>
  <joint name="neck_flexion" type="revolute">
    <parent link="neck"/><child link="head"/><origin xyz="0 0 0.05"/>
    <axis xyz="0 1 0"/><limit lower="-0.5" upper="0.9" velocity="2.5" effort="10"/>
  </joint>

  <link name="left_shoulder"/>
  <joint name="left_shoulder_flexion" type="revolute">
    <parent link="chest"/><child link="left_shoulder"/><origin xyz="0 0.2 0.4"/>
    <axis xyz="0 -1 0"/><limit lower="-1.0" upper="2.4" velocity="2.5" effort="60"/>
  </joint>
  <link name="left_deltoid"/>
  <joint name="left_shoulder_abduction" type="revolute">
    <parent link="left_shoulder"/><child link="left_deltoid"/><origin xyz="0 0 0"/>
    <axis xyz="1 0 0"/><limit lower="-0.2" upper="2.0" velocity="2.5" effort="60"/>
  </joint>
  <link name="left_upper_arm"/>
  <joint name="left_humeral_rotation" type="revolute">
    <parent link="left_deltoid"/><child link="left_upper_arm"/><origin xyz="0 0 0"/>
    <axis xyz="0 0 -1"/><limit lower="-1.3" upper="1.4" velocity="2.5" effort="30"/>
  </joint>
  <link name="left_elbow"/>
  <joint name="left_elbow_flexion" type="revolute">
    <parent link="left_upper_arm"/><child link="left_elbow"/><origin xyz="0 0 -0.29"/>
    <axis xyz="0 -1 0"/><limit lower="0.1" upper="2.3" velocity="2.5" effort="30"/>
  </joint>
  <link name="left_forearm"/>
  <joint name="left_wrist_pronation" type="revolute">
    <parent link="left_elbow"/><child link="left_forearm"/><origin xyz="0 0 0"/>
    <axis xyz="0 0 -1"/><limit lower="-1.5" upper="1.5" velocity="2.5" effort="10"/>
  </joint>
  <link name="left_wrist"/>
  <joint name="left_wrist_flexion" type="revolute">
    <parent link="left_forearm"/><child link="left_wrist"/><origin xyz="0 0 -0.26"/>
    <axis xyz="-1 0 0"/><limit lower="-1.2" upper="1.2" velocity="2.5" effort="10"/>
  </joint>
  <link name="left_carpus"/>
  <joint name="left_wrist_abduction" type="revolute">
    <parent link="left_wrist"/><child link="left_carpus"/><origin xyz="0 0 0"/>
    <axis xyz="0 -1 0"/><limit lower="-0.7" upper="0.7" velocity="2.5" effort="10"/>
  </joint>

  <link name="right_shoulder"/>
  <joint name="right_shoulder_flexion" type="revolute">
    <parent link="chest"/><child link="right_shoulder"/><origin xyz="0 -0.2 0.4"/>
    <axis xyz="0 -1 0"/><limit lower="-1.0" upper="2.4" velocity="2.5" effort="60"/>
  </joint>
  <link name="right_deltoid"/>
  <joint name="right_shoulder_abduction" type="revolute">
    <parent link="right_shoulder"/><child link="right_deltoid"/><origin xyz="0 0 0"/>
    <axis xyz="-1 0 0"/><limit lower="-0.2" upper="2.0" velocity="2.5" effort="60"/>
  </joint>
  <link name="right_upper_arm"/>
  <joint name="right_humeral_rotation" type="revolute">
    <parent link="right_deltoid"/><child link="right_upper_arm"/><origin xyz="0 0 0"/>
    <axis xyz="0 0 1"/><limit lower="-1.3" upper="1.4" velocity="2.5" effort="30"/>
  </joint>
  <link name="right_elbow"/>
  <joint name="right_elbow_flexion" type="revolute">
    <parent link="right_upper_arm"/><child link="right_elbow"/><origin xyz="0 0 -0.29"/>
    <axis xyz="0 -1 0"/><limit lower="0.1" upper="2.3" velocity="2.5" effort="30"/>
  </joint>
  <link name="right_forearm"/>
  <joint name="right_wrist_pronation" type="revolute">
    <parent link="right_elbow"/><child link="right_forearm"/><origin xyz="0 0 0"/>
    <axis xyz="0 0 1"/><limit lower="-1.5" upper="1.5" velocity="2.5" effort="10"/>
  </joint>
  <link name="right_wrist"/>
  <joint name="right_wrist_flexion" type="revolute">
    <parent link="right_forearm"/><child link="right_wrist"/><origin xyz="0 0 -0.26"/>
    <axis xyz="1 0 0"/><limit lower="-1.2" upper="1.2" velocity="2.5" effort="10"/>
  </joint>
  <link name="right_carpus"/>
  <joint name="right_wrist_abduction" type="revolute">
    <parent link="right_wrist"/><child link="right_carpus"/><origin xyz="0 0 0"/>
    <axis xyz="0 -1 0"/><limit lower="-0.7" upper="0.7" velocity="2.5" effort="10"/>
  </joint>
</robot>
