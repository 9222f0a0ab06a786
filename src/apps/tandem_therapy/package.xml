<?xml version="1.0"?>
<package format="3">
  <name>tandem_therapy</name>
  <version>0.1.0</version>
  <description>Builds, checks and runs therapy sessions.</description>
  <maintainer email="maintainers@tandem.invalid">Tandem maintainers</maintainer>
  <license>Apache-2.0</license>

  <exec_depend>geometry_msgs</exec_depend>
  <exec_depend>nav_msgs</exec_depend>
  <exec_depend>python3-numpy</exec_depend>
  <exec_depend>python3-pydantic</exec_depend>
  <exec_depend>python3-scipy</exec_depend>
  <exec_depend>python3-soundfile</exec_depend>
  <exec_depend>python3-typer</exec_depend>
  <exec_depend>rclpy</exec_depend>
  <exec_depend>sensor_msgs</exec_depend>
  <exec_depend>std_msgs</exec_depend>
  <exec_depend>std_srvs</exec_depend>
  <exec_depend>tandem_console</exec_depend>
  <exec_depend>tandem_core</exec_depend>
  <exec_depend>tandem_description</exec_depend>
  <exec_depend>tandem_msgs</exec_depend>
  <exec_depend>tandem_ros</exec_depend>
  <exec_depend>trajectory_msgs</exec_depend>
  <test_depend>python3-hypothesis</test_depend>
  <test_depend>python3-pytest</test_depend>
  <test_depend>tandem_dialogue</test_depend>
  <test_depend>tandem_egosphere</test_depend>
  <test_depend>tandem_executive</test_depend>
  <test_depend>tandem_knowledge</test_depend>
  <test_depend>tandem_language</test_depend>
  <test_depend>tandem_speech</test_depend>

  <export>
    <build_type>ament_python</build_type>
  </export>
</package>
