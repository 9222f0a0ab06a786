<?xml version="1.0"?>
<package format="3">
  <name>tandem_tools</name>
  <version>0.1.0</version>
  <description>Tools for those who extend Tandem: templates, checks, the reference and importers.</description>
  <maintainer email="maintainers@tandem.invalid">Tandem maintainers</maintainer>
  <license>Apache-2.0</license>

  <exec_depend>rclpy</exec_depend>
  <exec_depend>tandem_bringup</exec_depend>
  <exec_depend>tandem_core</exec_depend>
  <exec_depend>tandem_description</exec_depend>
  <exec_depend>tandem_msgs</exec_depend>
  <exec_depend>tandem_ros</exec_depend>
  <test_depend>python3-pytest</test_depend>

  <export>
    <build_type>ament_python</build_type>
  </export>
</package>
