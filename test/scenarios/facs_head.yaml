# The FACS head shows emotions, a blend and bare units, and keeps still while it is stopped.
robot: facs_head
steps:
  - say: Show me an angry face.
  - expect: my angry face
  - say: Look happy and surprised.
  - expect: my happy and surprised face
  - say: Show AU4D + AU5 + AU10L.
  - expect: like that
  - say: Show AU3.
  - expect: action unit 3 is none of
  - say: Look to your left.
  - expect: looking left
  - say: Stop!
  - say: Look disgusted.
  - expect: my face is stopped
  - say: Go on.
  - say: Look disgusted.
  - expect: my disgusted face
