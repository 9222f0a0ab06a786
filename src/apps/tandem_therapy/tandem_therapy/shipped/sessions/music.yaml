format: 1
kind: program
name: music session
steps:
  - parallel:
      - {do: speak, with: {text: "Hello, everyone. Shall we have some music?"}}
      - {do: move, with: {motion: wave}}
  - {do: speak, with: {text: "First comes a waltz. Sway with me, if you like."}}
  - parallel:
      - {do: play_sound, with: {sound: garden waltz}}
      - {do: move, with: {motion: sway}}
      - {do: lights, with: {colour: pink, part: all, seconds: 17}}
  - {do: speak, with: {text: "Did you ever go dancing? Where did you go?"}}
  - {do: wait_for_button}
  - parallel:
      - {do: speak, with: {text: Thank you for telling me.}}
      - {do: move, with: {motion: nod}}
  - {do: breakpoint, with: {title: A march}}
  - {do: speak, with: {text: "Now a march. Clap your hands, or tap your feet."}}
  - parallel:
      - {do: play_sound, with: {sound: market march}}
      - {do: move, with: {motion: march}}
      - {do: lights, with: {colour: orange, part: all, seconds: 19}}
  - {do: speak, with: {text: "Which song do you like best? Would you sing a little of it for us?"}}
  - {do: wait_for_button}
  - parallel:
      - {do: play_sound, with: {sound: well done}}
      - {do: move, with: {motion: clap}}
  - {do: breakpoint, with: {title: A quiet song}}
  - {do: speak, with: {text: "To finish, here is a quiet song. You may like to hum along."}}
  - parallel:
      - {do: play_sound, with: {sound: evening song}}
      - {do: move, with: {motion: rock}}
      - {do: lights, with: {colour: blue, part: all, seconds: 16}}
  - parallel:
      - {do: speak, with: {text: Thank you for listening with me. Goodbye for now.}}
      - {do: move, with: {motion: bow}}
