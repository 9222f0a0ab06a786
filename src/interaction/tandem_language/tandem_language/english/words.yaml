# Every word but the verbs. Each value lists wordings: `a, b` or `(a|b)` gives a choice, `[a]` may
# be left out, and `$name` stands for one of the `macros`. Contractions are already spelt out.
format: 1

macros:
  supposing: >
    (are you|$would you be) able to, (is it|would it be) possible (for you to|to),
    do you think you (can|could)
  retry: try [it|that] (again|once more|one more time), retry, have another (go|try)
  their: (their|his|her|the|a|an|one)
  arm: (arm|hand)
  side: "[side|hand side|hand]"
  would: (can|could|would|will|may|might)

contractions: {
  lets: let us, "let's": let us, im: i am, ive: i have, whats: what is, thats: that is,
  wheres: where is, whos: who is, hes: he is, shes: she is, theres: there is, heres: here is,
  youre: you are, theyre: they are, dont: do not, doesnt: does not, didnt: did not, isnt: is not,
  wasnt: was not, cant: can not, cannot: can not, "can't": can not, "won't": will not,
  wont: will not, u: you, ur: your, r: are, pls: please, plz: please, gonna: going to,
  goto: go to, wanna: want to, gimme: give me, lemme: let me, okay: ok, thx: thanks, "&": and,
  "'m": am, "'re": are, "'ve": have, "'ll": will, "'d": would, "n't": not, "'t": not, ca: can
}

classes:
  definite: the, this, that, these, those, my, your, our, his, her, their, its, the same
  indefinite: >
    a, an, any, some, another, (a|the) few, few, several, (one|any|some) of [the|my|these|those]
  universal: all [of] [the|my|these|those], every, each
  copula: >
    is, are, am, was, were, (should|must|might|may|will|could|can) be, (is|are) (located|situated),
    can be found
  auxiliary: >
    is, are, am, was, were, has, have, had, (has|have|had) been, will, shall, did, does, should,
    must, can, (is|are|am) going to, (has|have|needs|need) to, just, then, now, first, also, next,
    finally
  relative: that, which, who, whom
  asking: what, which, who, how many, how much, whether, if, where, when, how, why, whose
  counting: how many, how much
  # What a question holds besides its nouns and qualities.
  question_filler: >
    is, are, was, were, do, does, there, it is, they are, you [can] (see|find|count),
    can you (see|find), (is|are) called, called, in total, altogether, exist, present, has, have,
    doing, making, most, to be found, can be found, one is, ones are
  negation: not, never, nor, neither, without, no, nothing, nobody
  # To drop one of these would change what was asked.
  condition: >
    if, unless, except, instead, while, before, after, until, because, than, although, as, but,
    otherwise
  joining: and, then, or, so, but, also, plus
  # These open a clause and add nothing to it.
  opening: >
    and, then, so, now, first, firstly, first of all, second, secondly, third, next, finally,
    lastly, also, after (that|this|which), afterwards, afterward, at last, ok, alright, all right,
    well, oh, um, uh, er, hmm, hey, hey there, listen, sorry, excuse me, just, maybe, perhaps,
    actually, i think, this time, once (there|done|you are there),
    when (done|you are done|you are there|you get there), from there,
    (when|once|after) you (find|meet|see|have|have found|get) (him|her|them|it),
    yo, be careful, come on, (when|once) you are [ready],
    i can not (do|reach|find|see|get|open) (it|them) [myself]
  request: >
    please, kindly, $would you,
    $would you (mind|like to|be so kind as to|be kind enough to),
    do you mind, why do not you, i (want|need|would like|wish) [for] you to,
    i (really|just) (want|need) you to, i would really like [for] you to, i am asking you to,
    you (can|could|may|should|must|need to|have to), let us, try (to|and), go ahead and, be sure to,
    make sure (to|you), remember to, do not forget to, $supposing,
    do me a favour and, do me a favor and, be so kind (and|as to),
    i (wonder|was wondering) if you (can|could|would), it is time to, if you (can|could|would),
    it would be (nice|great|good) if you [could|would], help me [to]
  # Requests that may be real questions.
  supposing: $supposing
  retrying: $retry
  enquiring: what, which, who, how many, how much
  curious: i (need|want|would like) to know, do you know, i wonder
  presenting: (this|that|here|it|this room) is
  existing: (we|you) (can|will) (find|see), we have
  seeing: you [can] (see|find)
  ending_up: ends up, end up, goes, will be, comes
  narrating: (that|it) was, this is, you [just] saw
  approval: '[very] good, right, fine'
  ordinal: first, second, third, fourth, last, next
  retracting: mean, meant, mind, rather, wrong, mistake, joking, kidding, later
  level: top, bottom, upper, lower, front, rear
  concerning: of, about, as to
  free_relative: (what|whatever) [is|are], that which is
  # The start of a relative clause that says where something is: "the keys I left on the table".
  contact: >
    you [will|can|should] (find|see|meet), you (found|saw|met|left|put),
    (i|we) [have|just] (left|put|forgot|dropped|keep|lost|bought|washed),
    (i|we) (was|were) (reading|using|wearing|drinking|watching|eating)
  arrival: (when|once|after|as soon as) you [have], (where|there) you (will|can|should)
  arriving: find, get to, reach, meet, arrive, locate, enter
  setting_off: (go|come) [and|to], proceed to
  being_led: >
    [to] (find|get|navigate|go|walk|reach|locate) [(his|her|their|the) way],
    [to] (follow|come with|go with) you
  remarking: i, we, it, my, the, he, she, they, our, there
  reporting: said, told, asked, think, thinks, thought
  witnessing: see, saw, hear, heard, watch, watched, let, make, made, help, helped, say, says, had
  aspect: keep [on], start, begin, continue, mind
  urging: said, to, no, must, should, just, stop
  # Nouns that settle the sense of a verb or a preposition.
  blind: blind, shutter, curtain, shade, window
  appliance: >
    tv, television, radio, stereo, music, light, lamp, tap, faucet, heating, heater, boiler, fan,
    oven, stove, kettle, dishwasher, washer, machine, dryer, microwave, computer, pc, alarm,
    conditioner, conditioning, toaster, shower
  pastime: shower, bath, nap, walk, rest, break
  unit: degree, step, metre, meter, centimetre, centimeter, cm, foot, feet, inch
  way: way, direction, route
  answer: answer, reply, response
  vessel: bowl, cup, glass, mug, jug, pot, pan
  loose: >
    cereal, milk, water, juice, tea, coffee, wine, soup, sugar, salt, rice, flour, muesli,
    cornflake, flake
  garment: >
    shirt, t-shirt, tshirt, blouse, sweater, jumper, coat, jacket, dress, skirt, suit, tie, hat,
    cap, scarf, shoe, boot, trousers, pant, jean, short, hoodie, uniform, clothes, hair, beard,
    moustache, spectacle, sunglass
  purpose: to, in order to, so as to
  answering: >
    (it|that|he|she) is, its, i (mean|meant|said|want), (take|use|try), yes, no, not that one,
    please
  closing: now, then, right now, this time, for me, for now
  # These need no comma after them.
  interjection: >
    yes, yeah, yep, yup, no, nope, nah, sure, thanks, thank you, hello, hi,
    good (morning|afternoon|evening)
  # What follows "I am" or "that is a" without being a name.
  opinion: >
    hungry, thirsty, happy, sad, angry, fine, good, great, ready, busy, sorry, sure, late, ill,
    sick, sleepy, afraid, glad, alone, lonely, confident, curious, nervous, unsure, unhappy, okay,
    awake, old, new, lost, stuck, serious, nice, lovely, bad, terrible, awful, funny, silly, stupid,
    clever, smart, cute, wonderful, beautiful, awesome, cool, amazing, interesting, boring, strange,
    weird, slow, mess, mistake, shame, pity, problem, idea, lie, surprise, disaster
  wish: i [really] (want|need), i would [really] (like|love), (can|could|may) i [please] (have|get)
  courtesy: >
    please, kindly, thanks [a lot], thank you [very much], (if|when) you (can|could|please|would),
    if you do not mind, (will|would|can|could) you [please], for me please, ok
  adverb: >
    slowly, quickly, carefully, gently, fast, closely, fully, completely, now, right (now|away),
    immediately, straight, directly, just, really, also, too, as well, again, currently, first,
    finally, exactly, a (little|bit|little bit), slightly, almost, at once,
    as (soon|fast|quickly) as (possible|you can), somewhere, anywhere,
    everywhere [(he|she) goes|they go], wherever ((he|she) goes|they go), very, quite, firmly,
    probably, still, only, softly, together,
    (when|once|after) you (find|see|meet|have found|have met) (him|her|them),
    after (meeting|finding) (him|her|them), from (behind|above), at the same time, in turn, approximately,
    roughly, nearly, about now, for a (while|moment), once more, over there somewhere, properly,
    safely, quietly, politely, (when|once) you (get|are) there, all the way, asap,
    at a (safe|short|slow|steady) (distance|pace|speed), at (low|full|high) speed,
    [and] (keep|keeping|at) the same (pace|speed|distance) [as (he|she|i) (has|have|does|do)],
    with care, one by one, if possible, for a (second|minute|bit)
  situated: located, placed, situated, kept, stored, found, positioned, waiting
  particle: >
    up, down, on, off, out, away, back, over, around, round, along, aside, in, inside, apart,
    upside down
  address: robot, tandem, mister robot, mr robot, dear robot, buddy, my friend
  # A sentence that holds one of these is about another time, or in another language.
  elsewhere: >
    yesterday, tomorrow, last (night|week|month|year|summer), next (week|month|year), ago, always,
    usually, sometimes, le, la, les, une, du, moi, dans, sur, est, el, los, las, una, por, que, il,
    di, della, mi, der, die, das, dem, ein, eine, einen, mir, mich, bitte, und, ist, auf, zu,
    het, een, naar, de, mij, och, mig, nie, jest, um favor
  # These look like commands, and are not.
  idiom: >
    take (care|it easy|your time|a seat|a break|a nap|a guess),
    give (me a break|it a rest|it a try|up), look out, watch out, come on, go figure,
    get (lost|real|well|well soon|a life|over it|some sleep|some rest),
    have (fun|a (nice|good|great|lovely) (day|evening|weekend|time|trip|one)),
    see you [later|soon|tomorrow], close enough, point taken, touch wood, give me five,
    look who is (here|talking), tell me about it, bless you, mind (you|the gap),
    keep (calm|the change), leave me alone, follow your (heart|dreams)

pronouns:
  me: me, i, myself, us, we
  you: you, yourself
  it: it, this, that, this one, that one
  them: them, they, these, those
  him: him, her, he, she
  there: there, over there, in there, on there
  here: here, over here

# Words that stand for an indefinite noun.
quantifiers:
  person: someone, somebody, anyone, anybody, everyone, everybody
  thing: something, anything, everything

numbers: {
  one: 1, two: 2, both: 2, both the: 2, a pair of: 2, a couple of: 2, three: 3, four: 4, five: 5,
  six: 6, seven: 7, eight: 8, nine: 9, ten: 10, eleven: 11, twelve: 12, fifteen: 15, twenty: 20,
  thirty: 30, forty: 40, forty five: 45, forty-five: 45, fifty: 50, sixty: 60, seventy: 70,
  eighty: 80, ninety: 90, a hundred: 100, a hundred and eighty: 180, one hundred and eighty: 180
}

prepositions:
  to: >
    to, towards, toward, (over|up|back|down|out|closer|nearer|upstairs|downstairs) to, as far as,
    (until|till) [you (reach|get to)], in the direction of
  into: into, in to
  onto: onto, on to, to [the] top of
  "on": on, upon, atop, on the surface of, (in|at|on|to) the (middle|center|centre) of
  on_top_of: on [the] top of, at the top of, ontop of
  in: in, inside [of], within
  at: at
  from: >
    from, off [of], out of, from (on|in|inside|off|off of|under|top of|the top of|on top of)
  away_from: "[far] away from, far from"
  except: except [for], apart from, other than, but [not], save for, excluding
  instead_of: instead of, rather than, in place of
  and: together with, as well as
  under: under, underneath, beneath, below
  above: above, over
  behind: behind, (in|at) [the] back of, to the (back|rear) of
  in_front_of: in front of, infront of, ahead of, opposite
  left_of: "[to|on|at|in] [the] (left|left-hand) $side of, (to|on) the left (to|from), left to"
  right_of: "[to|on|at|in] [the] (right|right-hand) $side of, (to|on) the right (to|from)"
  next_to: >
    next to, beside, besides, near [to], nearby, by, close (to|by), adjacent to, alongside, against,
    nearest [to], closest to
  between: between, in between, among
  via: through, along, across, past, via, around, by (crossing|passing|passing through|way of)
  with: with, using, along with, by means of, holding, carrying
  wearing: wearing, dressed in, wears, wear
  named: named, called
  for: for
  of: of
  about: about, regarding

# Words that hang one clause on another.
links:
  if: "[but|only] if, in case, provided [that], as long as"
  unless: "[but] unless, except if"
  otherwise: otherwise, else, or else, if not
  when: when, once, as soon as
  while: while, whilst
  before: "[but] before"
  after: "[but] [only] after"
  first: but first, but before (that|this|you do), but beforehand
  instead: instead of, rather than
  so_that: (so|such|in such a way) that [in the end|at the end|finally|afterwards], with

manners:
  slowly: "[very] slowly"
  quickly: "[very] (quickly|fast|rapidly)"
  left_hand: (with|using) your left $arm, without [using] your right $arm
  right_hand: (with|using) your right $arm, without [using] your left $arm
  together: together, at the same time, simultaneously
  urgently: >
    urgently, urgent, (it|this) is (urgent|an emergency), immediately, at once, right (now|away),
    straight away, quick, hurry [up], before (anything|everything) else
  instead: instead
  hypothetically: >
    hypothetically, in (principle|theory), if (i asked [you] [to]|you (had|wanted|needed) to)
  stacked: >
    [one|each] (on [the] top of|on|upon|above) (each other|one another),
    one (on [the] top of|on|upon|above) (another|the other|the next),
    (in|into) (a|one) (tower|stack|pile)

# Places in a stack.
levels:
  top: (on|at) [the] [very] top [of (the (stack|tower|pile)|it|them)], uppermost
  middle: in [the] (middle|between) [of the (stack|tower|pile)]
  bottom: (on|at) [the] [very] (bottom|base) [of (the (stack|tower|pile)|it|them)], lowest

sides:
  left: (left|left-hand) $side, lefthand side
  right: (right|right-hand) $side, righthand side
  middle: middle, centre, center
  forward: forward, forwards, further, farther, onwards, ahead, straight (ahead|on)
  back: backward, backwards
  clockwise: clockwise
  anticlockwise: anticlockwise, anti-clockwise, counterclockwise, counter-clockwise
  closer: closer, nearer
  outside: outside, outdoors
  upstairs: upstairs
  downstairs: downstairs

qualities:
  largest: >
    largest, biggest, larger, bigger, hugest, bulkiest, greatest, most (large|big|massive|sizable|enormous|huge),
    least small
  smallest: >
    smallest, smaller, tiniest, littlest, most (small|tiny|little|miniature|petite|compact),
    least (large|big)
  heaviest: >
    heaviest, heavier, weightiest, most (heavy|weighty), (weigh|weighs|weight|weights|weighing) [the] most,
    (with|has|have) the (most|greatest|highest) weight, least light
  lightest: >
    lightest, lighter, flimsiest, most (light|lightweight), least (heavy|weighty),
    (weigh|weighs|weight|weights|weighing) [the] least, (with|has|have) the (least|lowest) weight
  thinnest: >
    thinnest, skinniest, slimmest, narrowest, flattest, slenderest, leanest,
    most (thin|slim|narrow|slender|skinny), least (thick|wide)
  thickest: thickest, widest
  tallest: tallest
  shortest: shortest
  nearest: nearest, closest
  farthest: farthest, furthest
  leftmost: >
    leftmost, left-most,
    [(on|to|at) the] (left most|most left|far left|very left|extreme left|leftmost side) $side,
    [(on|to|at) the] (furthest|farthest|most) [(on|to|at) the|to] left $side
  rightmost: >
    rightmost, right-most,
    [(on|to|at) the] (right most|most right|far right|very right|extreme right|rightmost side)
    $side,
    [(on|to|at) the] (furthest|farthest|most) [(on|to|at) the|to] right $side
  large: large, big, huge
  small: small, little, tiny
  grey: grey, gray
  other: other

# Qualities that are called by their own word.
adjectives: >
  red, green, blue, yellow, orange, purple, pink, brown, black, white, violet, cyan, magenta,
  golden, silver, heavy, light, liftable, soft, hard, round, tall, short, thin, thick, empty,
  full, hot, cold, dirty, fragile, dark

# Qualities that only a person has.
bearings:
  male: male, not [a] (female|females|woman|women|girl|girls)
  female: female, not [a] (male|males|man|men|boy|boys)
  sitting: sitting [down], seated, sat [down], sits
  standing: standing [up], stands, stood, on (their|his|her) feet, upright
  lying: (lying|laying|lies|lays|laid) [down], resting, reclining, sleeping
  waving: (waving|waves) [$their (arm|arms|hand|hands)]
  raising_left_arm: >
    (raising|lifting|holding up|raises|raised) [$their] left $arm [up],
    (with|has) [$their] (raised left $arm|left $arm (raised|up|in the air))
  raising_right_arm: >
    (raising|lifting|holding up|raises|raised) [$their] right $arm [up],
    (with|has) [$their] (raised right $arm|right $arm (raised|up|in the air))
  raising_arm: >
    (raising|lifting|raises) $their (arm|arms|hand|hands),
    (with|has) [$their] (raised $arm|$arm (raised|up))
  pointing_left: >
    (pointing|points|gesturing) [to|towards|toward|at|on] [the|their|his|her] left $side
  pointing_right: >
    (pointing|points|gesturing) [to|towards|toward|at|on] [the|their|his|her] right $side
  pointing: pointing

# What can be asked about a person or a thing.
attributes:
  name: name, names, identity
  gender: >
    gender, sex, [a] (male|man|boy) or [a] (female|woman|girl),
    [a] (female|woman|girl) or [a] (male|man|boy)
  pose: >
    pose, posture, position, stance,
    (standing|sitting|lying) [or] (standing|sitting|lying) [or (standing|sitting|lying)] [down]
  gesture: gesture
  age: age
  colour: colour, color
  size: size
  weight: weight
  number: "[total] (number|amount|quantity|count), total"
  result: result, results, outcome, findings

# Nouns need no entry. These have one because their kind settles how a sentence is read.
nouns:
  male: man, boy, guy, gentleman, male, lad, dude, fellow
  female: woman, girl, lady, female, gal
  person: >
    person, human, human being, individual, guest, child, kid, adult, friend, father, mother, dad,
    mum, mom, brother, sister, son, daughter, wife, husband, grandmother, grandfather, grandma,
    grandpa, uncle, aunt, operator, user, partner, visitor, customer, patient, nurse, doctor,
    colleague, postman, host
  room: >
    room, kitchen, bedroom, bathroom, restroom, washroom, corridor, hall, hallway, office, studio,
    study, lounge, garage, garden, balcony, basement, cellar, attic, lobby, reception, entrance,
    exit, lab, laboratory, livingroom, diningroom, house, flat, apartment, home, area, terrace,
    (living|dining) room
  furniture: >
    table, desk, chair, armchair, sofa, couch, bed, shelf, bookshelf, bookcase, cabinet, cupboard,
    closet, wardrobe, dresser, drawer, nightstand, night stand, bedstand, counter, countertop, bar,
    sink, stove, oven, fridge, refrigerator, freezer, dishwasher, microwave, washer,
    washing machine, fireplace, rack, bench, stool, seat, sideboard, shower, bathtub, tub, bath,
    toilet, floor, ground, wall, door, window, pantry, bin, trashcan, trash, corner, stairs,
    washbasin, basin, dryer, worktop, windowsill, carpet, rug
  generic: object, thing, item, article, one, stuff, piece
  speech: question, quiz, query, riddle, inquiry, enquiry, joke, story, time, date, day, fact
  # Also verbs or qualities.
  thing: >
    orange, light, can, cover, switch, control, watch, drink, set, stand, ring, block, box, book,
    bottle, brush, iron, lock, pack, paint, pin, plug, pot, water, plant, phone, mop, store, guide,
    pass, hand, point, place, head, display, report, list, name, state, answer, lead, trail, tail,
    spot, exit, drive, face, check, fork, stack, tap, roll, toy, ball, cup, cube, cylinder, circle,
    square, apple, plate, glass, bowl, mug, bag, towel, tv, television, radio, lamp, mirror,
    picture, painting, pillow, cushion, blanket, newspaper, magazine, wallet, key, laptop,
    computer, tablet, mobile, cellphone, charger, remote, jar, tray, napkin, knife, spoon, kettle,
    vase, soap, shampoo, toothbrush, lighter, pill, medicine, slipper, umbrella, pen, pencil, notebook

# Plurals that no rule gives.
plurals: {
  person: people, man: men, woman: women, gentleman: gentlemen, postman: postmen, child: children,
  foot: feet, tooth: teeth, mouse: mice, goose: geese, knife: knives, shelf: shelves,
  bookshelf: bookshelves, leaf: leaves, loaf: loaves, half: halves, scarf: scarves, wife: wives,
  wolf: wolves, tomato: tomatoes, potato: potatoes, mango: mangoes, domino: dominoes,
  cookie: cookies, brownie: brownies, smoothie: smoothies, movie: movies, pie: pies, tie: ties,
  bus: buses, lens: lenses, cactus: cacti, quiz: quizzes, die: dice, sheep: sheep, fish: fish,
  scissors: scissors, trousers: trousers, series: series, clothes: clothes, tableware: tableware,
  furniture: furniture, cutlery: cutlery
}
