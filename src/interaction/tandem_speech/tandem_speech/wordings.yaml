# What the robot can hear. (a|b) is a choice, [a] may be left out, and <name> is a rule.
# These rules come from what the robot knows: <thing_name>, <person_name>, <place_name>, <plan>,
# <known_verb>, <deed> (verbs of one word), and <verb>, <verbs> and <verbed>, which add the verbs listed below.
# <word> and <Word> are any word of English.
format: 1

# Keyed by the action that the parser gives. Commands and narrations have their verb's.
sentences:
  command:
    - "[<please>] <order> [please]"
    - <known_verb> the <thing_name> (right now|instead)
    - <known_verb> <thing> (and|then|and then) <verb> (it|<thing>) [<where>]
  narration:
    - <person_name> (<verbs>|<verbed>) <thing> [<where>|with <thing>]
    - <first_name> (<verbs>|<verbed>) the <description> [<where>|with <thing>]
    - (I|you) (<verb>|<verbed>) <thing> [<where>|with <thing>]
    - <person_name> <word> the <thing_name> [(with|on) the <thing_name>]
  "yes": [yes, yes please, yeah, okay, that's right, correct]
  "no": [no, no thanks, no thank you, nope, that's wrong]
  hello: ["(hello|hi|good morning|good afternoon) [robot]"]
  thanks: [thanks, "thank you [very much]"]
  stop: ["[please] stop [it|that|now|moving|please]", halt, freeze]
  resume: [go on, carry on, continue, resume, you can move again]
  cancel: [never mind, "cancel [that]", forget it]
  finish:
    - (it is|it's|I am|I'm|we are|we're) (finished|done)
    - (that's|that is) all
    - finished
    - done
    - stop watching
  skip: ["skip (it|this step|that step)"]
  repeat: ["[please] (say that again|repeat that)", repeat]
  again: [do (it|that) again, let's (play|do it) again]
  retry: [try again]
  take_over: [you do it, do it for me]
  imagine: [could you do <plan>]
  watch_action: [watch me <deed> the <thing_name>]
  watch: [watch (my actions|me|what I do)]
  watch_plan: [watch us, watch us do (<plan>|<new>)]
  learn: [let me teach you something, I want to teach you something]
  learn_plan: ["learn a [new] [shared] plan [<called>]"]
  learn_action: ["learn (a new|an) action [<called>]"]
  learn_thing: [learn (a new|an) object, learn a new thing]
  name:
    - (this|that) is (a|an|the) (<thing_name>|<noun>)
    - this is (a|an) <new>
    - (it is|it's|this is|<thing> is) <called>
    - call it <new>
  classify: [<thing> is (a|an|a kind of) (<thing_name>|<noun>|<word>)]
  introduce: [(I am|I'm|my name is) <person>, "my name is (<Word>|spelled <letters>)"]
  correct: ["no (that|it) was a <deed>"]
  play: ["let's (do|play) <plan> [with (me|<person_name>)]"]
  first: [(you|I) go first, <person_name> goes first]
  cast: [(you are|you will be|you play|I will be|I play) <person>]
  swap: ["[let's] (swap|switch) roles"]
  forget: [forget (<plan>|<verb>|the <thing_name>)]
  rename: [rename (<plan>|the <thing_name>) to <new>]
  abilities: [what can you do, what do you know, help]
  can_do: [can you do <plan>, do you know how to <verb>]
  explain: [what does (<verb>|<plan>) mean, how do you do <plan>]
  why: [why, why not, why did you do that]
  status: [what are you doing, whose turn is it]
  where:
    - (where is|where's) (<thing>|<person_name>)
    - where (does <person_name>|do I|do you) think <thing> is
  what: [what is (this|that|<thing>), what's (this|that)]
  which: [what is <located>, which (things|objects) are <located>]
  whether: [is <thing> <located>, is <thing> a (<thing_name>|<noun>)]
  sees: [what <does_someone> see, can <someone> see <thing>, who can see <thing>]
  reaches: [what can <someone> reach, can <someone> reach <thing>, who can reach <thing>]
  holds: [what (are you|am I|is <person_name>) holding, who (has|is holding) <thing>]
  recall: [what did <someone> do, what happened]
  who_taught: [who taught you (<plan>|how to <verb>|the <thing_name>)]
  notify: [tell me when (<thing>|any <thing_name>) is <located>]
  share: [share what you know, share your knowledge]
  update: [update your knowledge]

# Heard on a robot whose profile lists that node under `interlocutors`.
interlocutors:
  expression:
    - "[<please>] (smile|frown) [please]"
    - "[<please>] (look|be) [a bit|very] <emotion> [and <emotion>]"
    - "[<please>] (show me|make) (a|an|your) <emotion> face"
    - "[<please>] look (left|right|up|down|ahead|at me)"
    - (mirror|copy|imitate) me
    - stop (mirroring|copying) [me]
    - how do you feel
  faces:
    - "[<please>] remember (my face|me) [(I am|I'm|my name is) <person>]"
    - (who am I|do you (know|remember) me|how do I look|whose faces do you know)
    - "[<please>] forget (me|my face)"
  therapy:
    - "[<please>] (pause|continue|end) the session"
    - "[let's] take a break"
    - (once more|one more time|say that again|next step|next question|previous step)
    - "[<please>] (walk|step) (forwards|back) [a little]"
    - "[<please>] turn [a little] [to the] (left|right)"
    - (turn around|come here|come closer)
    - (where are we|what sessions do you have)

# Heard as well, after a question that calls for one of these.
answers:
  choice: ["the <description>", "on the <place_name>"]
  name: ["[a|an|the] (<thing_name>|<new>)", <person>, <letters>]

# Heard only so that they are not taken for the sentences that they hold.
decoys: [(don't|do not|never) <order>]

rules:
  please: [please, now, "(can|could|would) you [please]"]
  order:
    - <verb> (<thing>|it) [<where>|with <thing>]
    - (give|hand|pass|bring|show) me <thing>
    - (give|hand|pass|bring) (<thing>|it) to (me|<person_name>)
    - (point|look) (at|to) (<thing>|<person_name>|me|the <place_name>)
    - (pick|lift) (<thing>|it) up
    - put (<thing>|it) down
  thing: [(the|a) <description>, <thing_name>]
  description:
    - "[<colour>] <thing_name>"
    - "[<size>] <colour> (<shape>|one)"
    - "[<size>] <shape>"
  colour: [red, green, blue, yellow, orange, purple, pink, black, white, grey, brown]
  emotion: [happy, sad, angry, afraid, scared, surprised, disgusted]
  size: [big, small, large, biggest, smallest, leftmost, rightmost]
  shape: [ball, block, box, cup, cylinder]
  where:
    - (on|in|to|at) [the] <place_name>
    - (on|in|into|onto|over|next to|behind|on top of|from) the <description>
    - (on|from) the table
  located:
    - (on|in) the (<place_name>|table)
    - (on|in|under|next to|behind|left of|right of) the <description>
  person: [<person_name>, <first_name>]
  someone: [you, I, <person_name>]
  does_someone: [(do|can) (you|I), (does|can) <person_name>]
  called: ["(called|named) [a|an] <new>"]
  new: ["<part> [<part> [<part> [<part>]]]", spelled <letters>]
  part: [<word>, <noun>]
  letters: ["<letter> <letter> [<more_letters>]"]
  more_letters: ["<letter> [<more_letters>]"]

# Verbs that can be heard before they are taught. The rarer ones are more often confirmed.
common_verbs: [cover, give, move, push, put, take, touch, uncover]
verbs: [
  bring, build, carry, clean, clear, close, drop, empty, fetch, fill, find, flip, get, grab, grasp,
  hide, hit, hold, knock, lift, lower, nudge, open, pick up, place, poke, pour, press, pull,
  put down, raise, reach, release, remove, replace, reveal, roll, rotate, shake, shift, show, slide,
  stack, swap, tap, throw, tidy, tip, turn, unstack, wipe,
]

# Likely new names, which are heard better for being listed. Each is confirmed like any other.
nouns: [
  apple, bag, ball, banana, basket, bear, bell, block, book, bottle, bowl, box, bread, brick, brush,
  can, candle, car, card, cereal, coffee, coin, container, cookie, cube, cup, cylinder, dice, doll,
  drink, drum, duck, egg, food, fork, fruit, game, glass, glasses, hammer, hat, jar, juice, kettle,
  key, keys, knife, lamp, lemon, lid, marker, milk, mug, octopus, orange, pear, pen, pencil, phone,
  plate, pot, puzzle, remote, screwdriver, shoe, snack, sponge, spoon, tea, teddy, tool, towel,
  tower, toy, tray, trumpet, wallet, water,
]
first_names: [
  Alex, Alice, Ann, Anna, Ben, Bob, Carlos, Charlie, Chris, Daniel, David, Emma, George, Hannah,
  Jack, James, Jane, John, Julia, Kate, Larry, Laura, Lucy, Maria, Martin, Mary, Michael, Mohammed,
  Olivia, Paul, Peter, Robert, Sally, Sam, Sarah, Sophie, Susan, Tom,
]

# For spelling. A letter can be said by its own name too.
alphabet: [
  alpha, bravo, charlie, delta, echo, foxtrot, golf, hotel, india, juliet, kilo, lima, mike,
  november, oscar, papa, quebec, romeo, sierra, tango, uniform, victor, whiskey, x-ray, yankee, zulu,
]
