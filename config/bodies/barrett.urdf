<?xml version="1.0"?>
<!-- The Barrett hand: three fingers that close through 140 degrees, two of which spread round the
     palm through 180. Lengths are our own estimates. At zero the fingers lie open, and the pair
     opposes the third. Shapes are in barrett.yaml. -->
<robot name="barrett">
  <link name="palm"/>
  <link name="knuckle_1"/>
  <joint name="spread_1" type="revolute">
    <parent link="palm"/><child link="knuckle_1"/><origin xyz="0.02 0 -0.02"/>
    <axis xyz="0 0 1"/><limit lower="0" upper="3.1416" velocity="2" effort="15"/>
  </joint>
  <link name="finger_1"/>
  <joint name="finger_1" type="revolute">
    <parent link="knuckle_1"/><child link="finger_1"/><origin xyz="0 -0.032 0"/>
    <axis xyz="1 0 0"/><limit lower="0" upper="2.4435" velocity="2" effort="0.43"/>
  </joint>
  <link name="knuckle_2"/>
  <joint name="spread_2" type="revolute">
    <parent link="palm"/><child link="knuckle_2"/><origin xyz="-0.02 0 -0.02"/>
    <axis xyz="0 0 -1"/><limit lower="0" upper="3.1416" velocity="2" effort="15"/>
  </joint>
  <link name="finger_2"/>
  <joint name="finger_2" type="revolute">
    <parent link="knuckle_2"/><child link="finger_2"/><origin xyz="0 -0.032 0"/>
    <axis xyz="1 0 0"/><limit lower="0" upper="2.4435" velocity="2" effort="0.43"/>
  </joint>
  <!-- It presses as hard as the other two together, so that a thing stays in the middle. -->
  <link name="finger_3"/>
  <joint name="finger_3" type="revolute">
    <parent link="palm"/><child link="finger_3"/><origin xyz="0 0.032 -0.02"/>
    <axis xyz="-1 0 0"/><limit lower="0" upper="2.4435" velocity="2" effort="0.86"/>
  </joint>
</robot>
