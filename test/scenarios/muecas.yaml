# Muecas is asked for faces and for imitation, with no camera to see by.
robot: muecas
steps:
  - say: Smile!
  - expect: my happy face
  - say: Mirror me.
  - expect: as soon as I see you
  - say: Please look a bit sad.
  - expect: my sad face
  - say: Stop mirroring.
  - expect: stopped mirroring
  - say: Remember my face, I am Ann.
  - expect: cannot see your face
  - say: Whose faces do you know?
  - expect: nobody
