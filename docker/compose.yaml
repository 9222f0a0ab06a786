# docker compose --file docker/compose.yaml run --rm --service-ports robot
name: tandem

x-tandem: &tandem
  image: tandem
  build:
    context: ..
    dockerfile: docker/Dockerfile
  init: true
  shm_size: 512m  # DDS carries pictures through it
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  # DDS and Gazebo stay on the container's loopback. A port cannot be published from there, so the
  # console is open within the container, behind its token, and published to this machine alone.
  robot:
    <<: *tandem
    command:
      - up
      - --robot=${ROBOT:-icub}
      - --sim=${SIM:-gazebo}
      - --without=speech
      - --open-console
    ports: ["127.0.0.1:8470:8470"]
    volumes: ["knowledge:/home/ubuntu/data"]
    stdin_open: true
    tty: true

  # Any command of ./tandem, with no way out: `run --rm offline test packages`.
  offline:
    <<: *tandem
    profiles: [offline]
    networks: [inside]

networks:
  inside:  # Gazebo finds its parts by multicast, so it is not left with no network at all
    internal: true

volumes:
  knowledge:
