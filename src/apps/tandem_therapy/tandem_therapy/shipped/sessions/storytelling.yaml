format: 1
kind: program
name: storytelling session
steps:
  - parallel:
      - {do: play_sound, with: {sound: greeting}}
      - {do: move, with: {motion: look around}}
  - parallel:
      - do: speak
        with: {text: Make yourselves comfortable. This is the story of the baker and the gull.}
      - {do: move, with: {motion: open arms}}
  - parallel:
      - do: speak
        with: {text: "In a small town by the sea, there lived a baker called Nora. Every morning she made her bread, long before the sun was up."}
      - {do: move, with: {motion: knead}}
      - {do: lights, with: {colour: orange, part: all}}
  - parallel:
      - {do: play_sound, with: {sound: gulls}}
      - {do: move, with: {motion: flap}}
  - do: speak
    with: {text: "And every morning, a grey gull came to her window. Nora always saved him a crust."}
  - parallel:
      - do: speak
        with: {text: "One day, a thick fog rolled in. The fishing boats were out, and could not see the way home."}
      - {do: move, with: {motion: look around}}
      - {do: lights, with: {colour: blue, part: all}}
  - parallel:
      - do: speak
        with: {text: "Nora had an idea. She opened every window, and baked the biggest loaf that she had ever made."}
      - {do: move, with: {motion: think}}
  - parallel:
      - do: speak
        with: {text: "Far out at sea, the gull was resting on a mast. He smelled the warm bread, and off he flew."}
      - {do: move, with: {motion: flap}}
  - parallel:
      - do: speak
        with: {text: "Follow that gull, called the captain. He is never late for breakfast."}
      - {do: move, with: {motion: point far}}
  - parallel:
      - {do: speak, with: {text: "And one by one, all the boats came safely home."}}
      - {do: move, with: {motion: cheer}}
      - {do: lights, with: {colour: yellow, part: all}}
  - do: speak
    with: {text: "That evening, the whole town shared the loaf. And the very first slice went to the gull."}
  - parallel:
      - {do: play_sound, with: {sound: farewell}}
      - {do: move, with: {motion: bow}}
  - {do: breakpoint, with: {title: Talking about it}}
  - {do: speak, with: {text: "What do you like best on a slice of fresh bread?"}}
  - {do: wait_for_button}
  - parallel:
      - {do: speak, with: {text: Thank you for listening. Goodbye for now.}}
      - {do: move, with: {motion: wave}}
