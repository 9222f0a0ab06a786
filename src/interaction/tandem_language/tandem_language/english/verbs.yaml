# Verbs, in the notation of words.yaml.
format: 1

# Each key lists senses, and the first that fits the clause is taken.
#   ACTION if TEST [and TEST]  the tests are in senses.py. Most say what the object is
#   ACTION with PREPOSITION    that preposition marks the object
# Where no sense fits, the verb is read as one that has no entry.
senses:
  go: >
    enter, approach, visit, proceed, travel, head, cruise, wander, (find|make) [your|the|a] way,
    go (back|home), come back, run, hurry, get (back|going), advance
  follow with with if person; follow with behind if person; go: go, come
  follow with with if person; guide if person; go: navigate
  follow with with if person; follow with behind if person; go if alone; guide if person: walk
  guide if person; go if alone: drive, steer
  follow with with if person; guide if person; go if alone; bring: move
  guide if person; go if alone; go if room; bring: return
  go if place; go if person; go if stranger: reach
  go if alone; go if place: exit
  go if alone; go if room; release: leave
  turn if alone: turn, rotate, spin, turn (around|round), veer
  report if attribute; report if superlative; find: find, locate, spot
  find if person: join
  inspect if place: scan
  take if source: remove
  turn if side; switch: turn on
  bring if receiver: present, send
  find: meet [up], seek [out], detect, track down, discover
  find with for; inspect if place; find: search, hunt
  find with for; look with at; look: look, look around
  look with at; look: watch, gaze, stare, glance, observe, face, (take|have) a look
  guide if person; bring if goal; take: take
  find if person; bring if receiver; take: grab, pick up
  bring if receiver; take: >
    grasp, pick, lift [up], grip, seize, take (out|up), collect, obtain, acquire, catch
  take: hold, select, choose, (take|grab|get|catch) hold of
  go if alone; guide if person and goal; find if person; report if attribute; bring if goal; take: >
    get
  guide if person and goal; find if person; take if more; bring: >
    fetch, retrieve, go [and] (get|grab)
  guide if person; report if attribute; bring: bring [back|over], carry, take back, transport
  answer if answer; say if words; report if attribute; pour if loose; bring: >
    give, provide, offer, serve
  switch if appliance; pour if loose; bring: put
  switch if appliance: stop
  pour if loose; bring: place
  pour if loose: add, make
  bring: >
    let me have, give back, hand [over], pass, deliver, put (back|away), set, lay, hang [up],
    transfer, relocate, deposit, position, throw (away|out)
  release with of; release: release, drop [off], let go, (put|set|lay) down
  follow: >
    follow, trail, tail, pursue, shadow, track, chase, stay with, (go|walk|come) after,
    keep up with
  guide: guide, lead, escort, accompany, usher, conduct, direct
  guide if person; report if attribute; point: show
  guide if person: help, assist
  point with at; point with to; point: point [out], indicate
  touch: touch
  say: >
    say, tell, speak, talk, announce, state, inform, recite, mention, notify, introduce,
    communicate, disclose, joke
  say if message: share, reveal, relay
  report if attribute; say: ask
  report: >
    report [back], let me know, find out, figure out, identify, list, name, describe, determine,
    detail, compare
  answer with to; answer: answer, respond, reply
  count: count [up], tally [up], enumerate
  greet: greet, salute, welcome, say (hello|hi)
  report if attribute; report if superlative; inspect if device; find with for; inspect: >
    inspect, check [on|out], examine, control, verify
  open: open [up], unlock
  close: close, shut, lock
  open if blind: raise
  close if blind: lower, draw
  switch: >
    (switch|power) on, (switch|turn|power) off, turn (up|down), shut (off|down), switch,
    start [up], restart,
    reboot, activate, deactivate
  connect: connect, plug [in], attach
  disconnect: disconnect, unplug, detach
  pour: pour [out]
  pour with with: fill [up]

# Wordings that are read as another verb.
synonyms:
  stack: (make|build) a (tower|stack|pile) (of|with|from|out of)

# After these, "on the table" says where the thing goes. After "take", it says where the thing is.
placing: >
  put [back|away|down], place, set [down], lay [down], hang [up], move, deposit, position,
  release, drop [off], leave, let go, pour [out], fill [up], connect, plug [in], attach, relocate,
  transfer, throw (away|out)

# "Group A and B" is one act. "Touch A and B" is two.
pairing: >
  group, swap, exchange, pair, join, combine, compare, match, mix, align, separate, connect, stack

# "Help Ann find the door" and "have her follow you" ask for a guide.
causing: help, assist, have, ask, tell, get, make, let

# The only verbs that a typo is mended to.
common: >
  grasp, release, bring, take, give, find, follow, guide, escort, answer, locate, navigate,
  deliver, place, touch, point, fetch, search, count, greet, tell, meet, pick, look, move, switch,
  inspect, retrieve, accompany, introduce

# Verbs of state and of mind. No one shows these to a robot, so they make a remark, not an act.
stative: >
  be, have, do, like, love, hate, want, need, think, know, believe, feel, hope, wish, guess, mean,
  seem, prefer, remember, forget, understand, wonder, suppose, miss, enjoy, hear, see, own, cost,
  owe, doubt, agree, mind, care, belong, live, sound, matter, thank, expect, imagine, let, lose,
  adore, appreciate, deserve, become, happen, stop

# Base form: past, then the participle where that differs.
irregular: {
  be: was been, have: had, do: did done, go: went gone, take: took taken, give: gave given,
  get: got gotten, put: put, set: set, let: let, cut: cut, hit: hit, shut: shut, split: split,
  spread: spread, bring: brought, buy: bought, catch: caught, teach: taught, think: thought,
  seek: sought, find: found, bind: bound, wind: wound, grind: ground, hold: held, tell: told,
  sell: sold, say: said, lay: laid, pay: paid, make: made, leave: left, keep: kept, sweep: swept,
  sleep: slept, feel: felt, meet: met, lead: led, feed: fed, read: read, send: sent, bend: bent,
  lend: lent, spend: spent, build: built, lose: lost, shoot: shot, sit: sat, stand: stood,
  understand: understood, come: came come, become: became become, run: ran run, see: saw seen,
  eat: ate eaten, drink: drank drunk, sink: sank sunk, ring: rang rung, sing: sang sung,
  begin: began begun, swim: swam swum, spin: spun, stick: stuck, strike: struck, dig: dug,
  hang: hung, swing: swung, fling: flung, sling: slung, wring: wrung, win: won,
  throw: threw thrown, blow: blew blown, grow: grew grown, know: knew known, draw: drew drawn,
  withdraw: withdrew withdrawn, fly: flew flown, show: showed shown, hide: hid hidden,
  bite: bit bitten, slide: slid, ride: rode ridden, drive: drove driven, write: wrote written,
  rise: rose risen, shake: shook shaken, wake: woke woken, break: broke broken,
  speak: spoke spoken, steal: stole stolen, choose: chose chosen, freeze: froze frozen,
  tear: tore torn, wear: wore worn, fall: fell fallen, forget: forgot forgotten,
  beat: beat beaten, light: lit, deal: dealt, mean: meant, hear: heard, undo: undid undone,
  unhide: unhid unhidden, upset: upset, reset: reset, thrust: thrust
}

# Verbs of more than one syllable that double their last letter.
doubling: >
  begin, forget, admit, permit, refer, prefer, transfer, control, patrol, propel, travel, label,
  level, swivel, shovel, cancel, signal, unplug, unwrap, unzip, unpin, unclip, upset, reset, equip

# Base forms with no action of their own. They settle spellings, and are never taken for typos.
ordinary: >
  add, adjust, aim, align, arrange, assemble, bake, balance, bang, bash, bat, blend, block, boil,
  bounce, bow, brush, bump, bury, button, call, cap, carve, change, chop, chuck, circle, clap,
  clasp, clean, clear, click, climb, clip, clutch, collide, comb, combine, conceal, cook, copy,
  cover, crack, cradle, crumple, crush, dab, dance, dangle, dip, discard, dispose, divide, dodge,
  drag, drain, dry, dump, dunk, dust, elevate, empty, erase, exchange, explore, expose, extend,
  fasten, fix, flatten, flick, flip, fold, free, gather, glide, glue, grate, group, guard, hammer,
  handle, haul, heat, heave, hoist, hook, hop, hover, hug, hurl, insert, invert, iron, jab,
  jiggle, join, juggle, jump, kick, kiss, knead, knock, lace, lean, lick, line, load, loosen,
  mark, mash, massage, match, measure, melt, mend, mix, mop, nest, nod, nudge, order, orient,
  pace, pack, paint, pair, park, paste, pat, peel, pet, pile, pin, pinch, plant, play, pluck,
  poke, polish, pop, prepare, present, press, prod, prop, pull, pump, punch, push, rattle,
  rearrange, receive, remove, repair, replace, rescue, rest, restore, retract, reverse, rinse,
  rip, rock, roll, rub, save, scan, scatter, scoop, scoot, scrape, scratch, screw, scrub, seal,
  select, separate, shelve, shield, shift, shove, shuffle, sip, slam, slap, slice, slip, smack,
  smash, smell, snap, snatch, sniff, sort, spill, spray, sprinkle, squash, squeeze, stack, stamp,
  stash, steady, step, stir, store, stow, straighten, stretch, stroke, stuff, swap, swipe, swirl,
  tap, tape, taste, test, tickle, tidy, tie, tighten, tilt, tip, topple, toss, tow, trace, trade,
  trap, tuck, tug, twirl, twist, type, uncover, unfold, unload, unpack, unscrew, unstack, untie,
  unveil, use, vacuum, wag, wait, wash, water, wave, weigh, whack, whisk, wiggle, wipe, wobble,
  wrap, yank, zip, memorise, memorize, recognise, recognize, focus, merge, forge, charge, purge,
  plunge, hinge, toast, embed, shred, gasp, sear, print, brine
