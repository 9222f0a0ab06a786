format: 1
kind: program
name: language session
steps:
  - parallel:
      - {do: play_sound, with: {sound: greeting}}
      - {do: move, with: {motion: wave}}
      - {do: lights, with: {colour: blue, part: all}}
  - do: speak
    with: {text: "Hello, everyone. It is good to see you. Today we will play with words."}
  - parallel:
      - do: speak
        with: {text: "Let us say the days of the week together. Monday, Tuesday, Wednesday, Thursday, Friday, Saturday, Sunday."}
      - {do: move, with: {motion: open arms}}
  - {do: speak, with: {text: "Which day comes after Friday?"}}
  - {do: wait_for_button}
  - parallel:
      - {do: speak, with: {text: After Friday comes Saturday.}}
      - {do: move, with: {motion: nod}}
  - {do: speak, with: {text: "What did you like to do on a Saturday?"}}
  - {do: wait_for_button}
  - {do: speak, with: {text: Thank you for telling me.}}
  - {do: breakpoint, with: {title: Opposites}}
  - {do: speak, with: {text: "I will say a word, and you say its opposite. The first word is hot."}}
  - {do: wait_for_button}
  - {do: speak, with: {text: "Hot, and cold. The next word is early."}}
  - {do: wait_for_button}
  - parallel:
      - {do: speak, with: {text: "Early, and late."}}
      - {do: move, with: {motion: nod}}
  - {do: breakpoint, with: {title: Riddles}}
  - parallel:
      - do: speak
        with: {text: "Here is a riddle. I stay folded up while the sun shines. I open above your head when it rains. What am I?"}
      - {do: move, with: {motion: think}}
  - {do: wait_for_button}
  - parallel:
      - {do: speak, with: {text: I am an umbrella.}}
      - {do: lights, with: {colour: green, part: eyes, seconds: 3}}
  - do: speak
    with: {text: "One more. I sit on the stove, and I whistle when it is time for tea. What am I?"}
  - {do: wait_for_button}
  - {do: speak, with: {text: I am a kettle.}}
  - parallel:
      - {do: play_sound, with: {sound: well done}}
      - {do: move, with: {motion: clap}}
  - parallel:
      - {do: speak, with: {text: Thank you for playing with me. Goodbye for now.}}
      - {do: move, with: {motion: wave}}
  - {do: play_sound, with: {sound: farewell}}
