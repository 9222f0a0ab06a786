<?xml version="1.0"?>
<package format="3">
  <name>tandem_description</name>
  <version>0.1.0</version>
  <description>Robot bodies: URDF, joint groups and MuJoCo models from a body file.</description>
  <maintainer email="maintainers@tandem.invalid">Tandem maintainers</maintainer>
  <license>Apache-2.0</license>

  <exec_depend>python3-numpy</exec_depend>
  <exec_depend>python3-pydantic</exec_depend>
  <exec_depend>python3-transforms3d</exec_depend>
  <exec_depend>tandem_core</exec_depend>
  <test_depend>python3-pytest</test_depend>

  <export>
    <build_type>ament_python</build_type>
  </export>
</package>
