# Tandem on ROS 2 Jazzy, with Gazebo Harmonic. Build it from the repository's root:
#   docker build --file docker/Dockerfile --tag tandem .
FROM ros:jazzy AS manifests

# The manifests alone, so that an edit to the code does not install every dependency again.
COPY src /src
RUN find /src ! -type d ! -name package.xml ! -name COLCON_IGNORE -delete \
    && find /src -type d -empty -delete

FROM ros:jazzy

# ROS 2 has no release of yarp_control_msgs, so Tandem builds the types that it needs of it.
# Mesa lets Gazebo's camera and laser render without a graphics card.
COPY --from=manifests /src /tmp/src
# hadolint ignore=DL3008
RUN apt-get update \
    && DEBIAN_FRONTEND=noninteractive apt-get upgrade --yes \
    && DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends \
        espeak-ng libegl1 libegl-mesa0 libgl1-mesa-dri libportaudio2 python3-dev python3-venv \
    && rosdep update --rosdistro jazzy \
    && DEBIAN_FRONTEND=noninteractive rosdep install --default-yes --rosdistro jazzy \
        --from-paths /tmp/src --ignore-src --skip-keys yarp_control_msgs \
    && rm -rf /var/lib/apt/lists/* /tmp/src

# The base image's own user, ubuntu.
RUN install --directory --owner=1000 --group=1000 /opt/tandem /home/ubuntu/data
USER 1000:1000
ENV HOME=/home/ubuntu XDG_DATA_HOME=/home/ubuntu/data
WORKDIR /opt/tandem
COPY --chown=1000:1000 . .

# This installs requirements/pins.txt over the system's libraries, builds, and checks the layers.
RUN UV_NO_CACHE=1 PIP_NO_CACHE_DIR=1 /ros_entrypoint.sh ./tandem test imports

ENTRYPOINT ["/ros_entrypoint.sh", "./tandem"]
CMD ["--help"]
