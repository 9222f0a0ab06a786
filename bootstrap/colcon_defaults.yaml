# So that a plain `colcon build` or `colcon test` in `./tandem shell` uses the same folders.
build:
  build-base: .tandem/build
  install-base: .tandem/install
  merge-install: true
  symlink-install: true
test:
  build-base: .tandem/build
  install-base: .tandem/install
  merge-install: true
test-result:
  test-result-base: .tandem/build
