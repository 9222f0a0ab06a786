<?xml version="1.0"?>
<package format="3">
  <name>tandem_language</name>
  <version>0.1.0</version>
  <description>From a sentence to its meaning.</description>
  <maintainer email="maintainers@tandem.invalid">Tandem maintainers</maintainer>
  <license>Apache-2.0</license>

  <exec_depend>python3-typer</exec_depend>
  <exec_depend>tandem_core</exec_depend>
  <test_depend>python3-hypothesis</test_depend>
  <test_depend>python3-pytest</test_depend>

  <export>
    <build_type>ament_python</build_type>
  </export>
</package>
