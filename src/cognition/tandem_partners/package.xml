<?xml version="1.0"?>
<package format="3">
  <name>tandem_partners</name>
  <version>0.1.0</version>
  <description>Joint goals with people: taking the initiative, and tracking their commitment.</description>
  <maintainer email="maintainers@tandem.invalid">Tandem maintainers</maintainer>
  <license>Apache-2.0</license>

  <exec_depend>python3-pydantic</exec_depend>
  <exec_depend>rclpy</exec_depend>
  <exec_depend>std_msgs</exec_depend>
  <exec_depend>tandem_console</exec_depend>
  <exec_depend>tandem_core</exec_depend>
  <exec_depend>tandem_language</exec_depend>
  <exec_depend>tandem_msgs</exec_depend>
  <exec_depend>tandem_ros</exec_depend>
  <test_depend>python3-pytest</test_depend>

  <export>
    <build_type>ament_python</build_type>
  </export>
</package>
