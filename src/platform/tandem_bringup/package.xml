<?xml version="1.0"?>
<package format="3">
  <name>tandem_bringup</name>
  <version>0.1.0</version>
  <description>The launch file, the command line and the scenario player.</description>
  <maintainer email="maintainers@tandem.invalid">Tandem maintainers</maintainer>
  <license>Apache-2.0</license>

  <exec_depend>diagnostic_msgs</exec_depend>
  <exec_depend>geometry_msgs</exec_depend>
  <exec_depend>launch</exec_depend>
  <exec_depend>launch_ros</exec_depend>
  <exec_depend>python3-numpy</exec_depend>
  <exec_depend>python3-opencv</exec_depend>
  <exec_depend>python3-pydantic</exec_depend>
  <exec_depend>python3-rich</exec_depend>
  <exec_depend>python3-scipy</exec_depend>
  <exec_depend>python3-shapely</exec_depend>
  <exec_depend>python3-typer</exec_depend>
  <exec_depend>rclpy</exec_depend>
  <exec_depend>std_msgs</exec_depend>
  <exec_depend>std_srvs</exec_depend>
  <exec_depend>tandem_action_recognition</exec_depend>
  <exec_depend>tandem_bert2</exec_depend>
  <exec_depend>tandem_console</exec_depend>
  <exec_depend>tandem_core</exec_depend>
  <exec_depend>tandem_dialogue</exec_depend>
  <exec_depend>tandem_egosphere</exec_depend>
  <exec_depend>tandem_executive</exec_depend>
  <exec_depend>tandem_expression</exec_depend>
  <exec_depend>tandem_faces</exec_depend>
  <exec_depend>tandem_feedback</exec_depend>
  <exec_depend>tandem_floor</exec_depend>
  <exec_depend>tandem_gazebo</exec_depend>
  <exec_depend>tandem_icub</exec_depend>
  <exec_depend>tandem_knowledge</exec_depend>
  <exec_depend>tandem_language</exec_depend>
  <exec_depend>tandem_localization</exec_depend>
  <exec_depend>tandem_motor</exec_depend>
  <exec_depend>tandem_msgs</exec_depend>
  <exec_depend>tandem_muecas</exec_depend>
  <exec_depend>tandem_nao</exec_depend>
  <exec_depend>tandem_navigation</exec_depend>
  <exec_depend>tandem_partners</exec_depend>
  <exec_depend>tandem_primitives</exec_depend>
  <exec_depend>tandem_reasoner</exec_depend>
  <exec_depend>tandem_reem</exec_depend>
  <exec_depend>tandem_ros</exec_depend>
  <exec_depend>tandem_schemas</exec_depend>
  <exec_depend>tandem_service</exec_depend>
  <exec_depend>tandem_sim</exec_depend>
  <exec_depend>tandem_spatial</exec_depend>
  <exec_depend>tandem_speech</exec_depend>
  <exec_depend>tandem_stargazer</exec_depend>
  <exec_depend>tandem_therapy</exec_depend>
  <exec_depend>tandem_tour</exec_depend>
  <exec_depend>tandem_trisk</exec_depend>
  <exec_depend>tandem_vision</exec_depend>
  <exec_depend>tandem_wiimote</exec_depend>
  <exec_depend>trajectory_msgs</exec_depend>
  <test_depend>python3-pytest</test_depend>

  <export>
    <build_type>ament_python</build_type>
  </export>
</package>
