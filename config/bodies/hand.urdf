<?xml version="1.0"?>
<!-- A thumb and a pair of fingers that slide towards each other. Shapes are in hand.yaml. -->
<robot name="hand">
  <link name="palm"/>
  <link name="thumb"/>
  <link name="fingers"/>
  <joint name="thumb" type="prismatic">
    <parent link="palm"/><child link="thumb"/>
    <axis xyz="0 1 0"/><limit lower="0" upper="0.072" velocity="0.2" effort="7"/>
  </joint>
  <joint name="fingers" type="prismatic">
    <parent link="palm"/><child link="fingers"/>
    <axis xyz="0 -1 0"/><limit lower="0" upper="0.072" velocity="0.2" effort="7"/>
  </joint>
</robot>
