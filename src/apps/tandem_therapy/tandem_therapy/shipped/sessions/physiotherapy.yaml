format: 1
kind: program
name: physiotherapy session
steps:
  - parallel:
      - {do: speak, with: {text: "Hello, everyone. Let us move a little together."}}
      - {do: move, with: {motion: wave}}
      - {do: lights, with: {colour: green, part: all}}
  - do: speak
    with: {text: "Stay in your chair, and go only as far as is comfortable. If anything hurts, rest, and tell us."}
  - parallel:
      - {do: speak, with: {text: "Breathe in slowly, and breathe out."}}
      - {do: move, with: {motion: breathe}}
  - {do: breakpoint, with: {title: The head}}
  - parallel:
      - {do: speak, with: {text: "Turn your head gently to one side, and then to the other."}}
      - {do: move, with: {motion: turn head}}
  - {do: breakpoint, with: {title: The arms}}
  - parallel:
      - {do: speak, with: {text: "Lift your arms in front of you, and let them down again."}}
      - {do: move, with: {motion: raise arms}}
  - {do: wait_for_button}
  - parallel:
      - {do: speak, with: {text: "Now out to the sides, like wings."}}
      - {do: move, with: {motion: arms to the sides}}
  - {do: wait_for_button}
  - parallel:
      - {do: speak, with: {text: "Bend your elbows, and bring your hands to your shoulders."}}
      - {do: move, with: {motion: bend elbows}}
  - {do: breakpoint, with: {title: The hands}}
  - parallel:
      - {do: speak, with: {text: "Open your hands wide, and close them."}}
      - {do: move, with: {motion: open hands}}
  - {do: breakpoint, with: {title: The feet (the robot needs a clear floor)}}
  - parallel:
      - {do: speak, with: {text: "I will take a few steps. From your chair, lift one foot, and then the other."}}
      - {do: play_sound, with: {sound: market march}}
      - steps:
          - {do: walk, with: {distance: 0.3}}
          - {do: walk, with: {distance: -0.3}}
  - parallel:
      - {do: speak, with: {text: "And one more slow breath. In, and out."}}
      - {do: move, with: {motion: breathe}}
  - parallel:
      - {do: speak, with: {text: Thank you for moving with me. Goodbye for now.}}
      - {do: play_sound, with: {sound: farewell}}
      - {do: move, with: {motion: wave}}
