name: Image

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: image-${{ github.ref }}
  cancel-in-progress: true

jobs:
  jazzy:
    name: ROS 2 Jazzy and Gazebo Harmonic
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    env:
      COMPOSE_FILE: docker/compose.yaml
    steps:
      - uses: actions/checkout@fbc6f3992d24b796d5a048ff273f7fcc4a7b6c09 # v5.1.0
        with:
          persist-credentials: false
      - name: Build the image
        run: docker compose build offline
      - name: Test the packages
        run: >-
          docker compose run --rm offline shell
          colcon test --return-code-on-test-failure --executor=sequential
          --event-handlers console_cohesion+
      - name: Play the table in Gazebo
        run: docker compose run --rm offline play config/scenarios/gazebo/table.yaml --sim gazebo
      - name: Play the flat in Gazebo
        run: docker compose run --rm offline play config/scenarios/gazebo/flat.yaml --sim gazebo
