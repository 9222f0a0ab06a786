# Wordings of the acts that steer a conversation, in the notation of words.yaml. Openings such as
# "ok" and "could you", courtesies and the robot's name are dealt with before these are tried.
# Where several fit, the first in this file is taken. The slots:
#   <topic>  any words            <name>  a person's name       <plan>  a known plan
#   <noun>   a thing's name       <verb>  a verb, in any form   <skill> a taught verb or plan
#   <object> a noun phrase        <agent>, <person>  someone    <place> "on the table", "to my left"
#   <plain>  no superlative       <deed>  a known verb          <owner> "my", "Ann's"
#   <old>    any former name      <quality>  "red"              <unsaid>  words that are dropped
#   <task>   a name or a command
format: 1

macros:
  plan: "[new] [shared|joint|cooperative] (plan|game|task|routine|activity)"
  action: "[new] (action|skill|move|verb|trick|movement|command)"
  thing: "[new] (object|thing|item|name|word)"
  a: "[a|an|another|one more|the|this|some]"
  learn: >
    learn,
    [let me|i will|i want to|i would like to|i am going to|let us|can i|may i] (teach|show) you,
    we will learn, time to learn, you will learn, i want to teach
  called: (called|named|(that|which|it) is (called|named)|by the name of|with the name)
  this: (this|that|it|its|this one|that one|this (thing|object)|that (thing|object))
  that: (that|it|this|that one|the action|the last one|what (i|he|she|they) did)
  we: >
    [let us, we will, shall we, can we, could we, we (can|should), i want to, i would like to,
    time to, do you want to, want to, how about we, why do not we]
  us: >
    let us, we will, shall we, can we, could we, we (can|should), i want to, i would like to,
    time to, how about we, why do not we
  together: "[now|again|together|together now|once more|with me]"
  very: "[very|so] much"
  tell: >
    tell me, do you know, any idea, i wonder, i want to know, i would like to know, let me know,
    remind me, say
  be: (is|are)
  see: (see|spot)
  reach: (reach|get to|get at|reach for)
  hold: (holding|carrying|grasping|gripping)
  knowledge: >
    what you (know|have learned|have learnt|learned|learnt), [all] (your|the) knowledge [base],
    knowledge, everything [you know], your (skills|actions|plans|memory)
  others: >
    the others, [the] other (robot|robots), everyone, everybody, the (server|repository|remote|team)
  roles: "[the|our] (roles|role|parts|places|sides|turns)"
  halt: >
    stop, halt, freeze, whoa, abort, emergency [stop], hold (it|still), (stand|stay|keep) still,
    do not move
  urgently: >
    it, that, this, now, right (now|there|away), there, moving, everything, immediately, at once,
    the (robot|arm), [moving] your (arm|arms|hand|hands), what you are doing, doing that, i said,
    please, $halt
  yes: >
    yes, yeah, yep, yup, yea, aye, sure, correct, exactly, indeed, absolutely, certainly,
    definitely, affirmative, of course, uh huh, uh-huh
  no: (no|nope|nah|negative|wrong|incorrect|not (quite|really|exactly|at all))
  step: "[this|that|the|my|your|the next|the current] (step|turn|one|part|action)"

wordings:
  finish: >
    (stop|quit|finish|you can stop) (watching|looking|learning|observing|recording)
      [me|us|my actions],
    (it|its|that|this|the (plan|action|game|demonstration|lesson)) [is|has] [all|now]
      (finished|done|over|complete|ended),
    (i|we) (am|are|have) [all|now] (finished|done|through) [here|teaching|showing] [you],
    (i|we) finished, i (did it|have done (it|mine|my part)), [all] (done|finished), finish,
    that (is|was|will be|would be) (all|it|everything|the end|the last (step|one|action)|enough)
      [for (now|today)],
    [the] end, end of [the] (plan|action|game|lesson|demonstration), no more [steps|actions],
    nothing (else|more), enough, that will do
  stop: >
    [no|wait|i said] [no|wait] $halt [$urgently] [$urgently] [$urgently] [$urgently],
    wait [wait] [wait], hold on, hang on, pause,
    (wait|hold on|hang on) a (moment|second|minute|sec), (watch|look) out, do not [do (that|it)]
  resume: >
    (go|carry) on [with (it|the (plan|game))], continue [with] [it|the (plan|game)|moving],
    resume [the (plan|game)|moving|work], proceed, keep going, go ahead, (move|start moving) again,
    unfreeze, all clear, it is safe [now|again|to (move|continue)],
    you (can|may) (move|go) [now|again], release the [emergency] stop, as you were
  cancel: >
    never mind [that|it], nevermind,
    (stop|quit|you can stop) (following|guiding|leading|mirroring|imitating|copying)
      [me|him|her|them|us|my face],
    cancel [that|it|this|everything|the (plan|action|game|command|lesson)],
    forget (it|that|about (it|that)), (scratch|ignore) that, do not bother, it does not matter,
    i [have] changed my mind, give up, quit
  skip: >
    skip [it|that|this|ahead|$step], [go to the|move on to the] next step, move on,
    (leave|miss) out $step, i pass, pass, (go|carry) on without (it|that)
  repeat: >
    say [that|it|this] (again|once more|one more time),
    repeat [that|it|this|yourself|the question|what you [just] said], pardon [me],
    what did you [just] say, come again, what, sorry, huh,
    i (did|could) not (hear|catch|understand|get) [that|you|it], what was that you said
  retry: >
    $we try [it|that|this] (again|once more|one more time), retry [it|that],
    (have|give it) another (go|try)
  take_over: >
    [$yes] you (do|take) (it|this|that|(this|that|my) (step|turn|one)) [for me],
    [can you|could you] (do|take) (it|this|that|(this|that|my) (step|turn)) for me,
    [can you|could you] take over, do it yourself, i can not [do (it|that|this)|reach it]
  again: >
    $we try (the same|the (game|plan)) (again|once more|one more time),
    $we (do|play|run) [it|that|this|the same|the (game|plan)] (again|once more|one more time),
    [once] again, once more, one more time, [the] same again, another (round|go),
    repeat the (game|plan|action|last action)
  swap: >
    $we (swap|switch|change|reverse|exchange|trade) $roles [with me], $we swap [over|round|around],
    $us switch [over], role reversal, $we [do it|play|play it] the other way (round|around),
    you (do|take|play) my (part|role) [and i (do|take|play) yours],
    i [will] (do|take|play) your (part|role) [and you (do|take|play) mine]
  first: >
    <agent> [will|can|should|shall|may]
      (go|goes|start|starts|begin|begins|play|plays|move|am|is|are|be) first,
    <agent> [will|can|should|shall|may] (start|starts|begin|begins), <agent> first,
    let <agent> (go first|start|begin), <agent> (want|wants|would like) to (go first|start|begin),
    (can|may|shall) <agent> (go first|start|begin), after <agent>,
    <agent> (go|goes) first [and] [then] (i|you|me) [go] [second|next|after],
    [it is] <owner> (turn|go) [first]
  watch_plan: >
    (watch|observe|look at) (us|<name> and (me|i|<name>)|me and <name>) [closely|carefully] [(do
      |play|perform|doing|playing|performing) [it|this|something|$a $plan [$called <topic>]]],
    (watch|observe|look at) (us|<name> and (me|i|<name>)|me and <name>)
      (do|play|perform|doing|playing|performing) <topic>,
    (watch|observe) how we (do|play) (it|this|<topic>), (watch|observe) what we do,
    (watch|observe) us <topic>, (watch|observe) (our|this|a|the) $plan [$called <topic>],
    we (will|are going to) show you [how to (do|play)] <topic>,
    learn $a $plan [$called <topic>] by watching [us]
  watch: >
    (watch|observe) [me|this|my (action|actions|hand|hands|moves|movements)] [closely|carefully],
    (watch|observe|look at|look|see) (what|how) i (do|am doing|will do|am going to do) [it|this],
    look at my actions, pay attention, (start|keep) watching [me], watch and learn,
    watch me do (this|it|something),
    (let me|i will|i am going to|i want to) show you [something|an action|some actions]
  watch_action: >
    (watch|observe) me (do|perform) <task>, (watch|observe) how i do <task>,
    ((watch|observe) (me|how i)|(let me|i will|i am going to|i want to) show you how (to|i))
      <verb> [something|<object> [<place>]],
    learn $a $action [$called <topic>] by watching [me], learn [it|this] by watching [me],
    learn [how] to <verb> [something|<object> [<place>]] by watching [me]
  learn_plan: >
    $learn $a $plan [together] [$called <topic>], [a] [new] shared plan [$called <topic>],
    [a] [new] plan, [a] new (plan|game) $called <topic>, $learn (the|a) $plan <topic>,
    $learn [how] to play <topic>, (create|make|define|start) a $plan [$called <topic>]
  learn_action: >
    $learn $a $action [$called <topic>], [an|a] [new] action [$called <topic>],
    $learn (the|an|a) $action <topic>, $learn [how] to <verb> [something|things|<object> [<place>]],
    $learn [how] to [do] <topic>
  learn_thing: >
    $learn $a $thing, $learn [the names of] [some|the|these] [new] (objects|things),
    [an|a] [new] object, $learn (what this is [called]|its name|the name of this)
  learn: >
    $learn [something [new|else]|a lesson], i have something to teach you, [start] learning,
    (are you|get) ready to learn, time for a lesson
  correct: >
    [$no] $that (was|is) not [a|an] <unsaid> [but|[but] (it|that) (was|is)] (a|an) <verb>,
    [$no] $that was [actually|really] [called] (a|an) <verb> [action] [not (a|an) <unsaid>],
    [$no] $that was [actually|really] [called] <deed>,
    $no $that is [actually|really] [called] [a|an] <deed>, $no (a|an) <deed>,
    [$no] (i|he|she) (was|am|is) <deed>, [$no] i meant [a|an] <deed>
  rename: >
    rename <old> (to|as|into) <topic>, change the name of <old> (to|into) <topic>,
    from now on call <old> <noun>, call <object> <noun> (from now on|instead),
    <object> is now called <noun>
  introduce: >
    my name is <topic>, [you can] call me <name>, i am called <topic>, i am <name>,
    (it|its) [is] me <name>, the name is <name>, this is <name> speaking
  cast: >
    <agent> [will|can|should|shall] (am|is|are|be|play|plays|act as|acts as) [playing]
      [the (part|role) of] <name>,
    <agent> [will|can] (take|takes|do|does) the (part|role) of <name>,
    <agent> [will|can] (take|takes|do|does|play|plays) <name> 's (part|role),
    let <agent> (be|play) <name>, <agent> (want|wants|would like) to (be|play) <name>
  name: >
    ($this|these|those|they) $be (called|named|known as) <noun>, (i|we) call $this <noun>,
    (call|name) $this <noun>, (its|the) name is <noun>, <object> $be (called|named|known as) <noun>,
    the name of <object> is <noun>, <object> 's name is <noun>, call <object> (a|an|the) <noun>,
    ($this|here) is (a|an|the|my|our|your) <noun>, its (a|an) <noun>, this is <name>
  classify: >
    <object> $be [a|an] (kind|type|sort|kinds|types|sorts|piece) of <noun>,
    <object> is (a|an) <noun>
  abilities: >
    [$tell] what (can you|you can) do [for me], [$tell] what [else] (do you|you) know [how to do],
    what else can you do, help [me], i need help,
    [$tell] (what|which) (actions|plans|skills|games|things|objects|commands|words|shared plans)
      [do you|can you|you] (know|do|have|play),
    [$tell] what (have you|you have|did you) (learned|learnt|learn),
    what are you (able to do|capable of), what can (i say|we (do|play)|i ask [you]),
    (what are|list|tell me|show me) your (skills|abilities|capabilities|actions|plans)
  status: >
    [$tell] what (are you|you are) (doing|up to|waiting for|trying to do),
    [$tell] (whose|who is) (turn|go|move) [is it|it is], is it (my|your) (turn|go),
    what is (going on|happening|next|the next step|your status), status, where (are|were) we,
    what (now|next), who (is|goes) next, what (should|do) i do [next],
    are you (busy|ready|done|finished|stuck)
  why: >
    why [not|is that|so], how come, what for,
    [$tell] why ((did|are|can|could|have|would|will|were) [not]|do) you [<unsaid>],
    $tell why [you <unsaid>], explain (why|yourself), what (went|is) wrong,
    what is the (reason|problem|matter)
  who_taught: >
    [$tell] who (taught|showed|told) you [about|how to [do|play]|to [do|play]]
      (that|this|it|<skill>|<noun>|<verb>),
    who taught <topic> to you,
    (where|when|how|from whom) did you learn [about|how to [do|play]|to [do|play]]
      (that|this|it|<topic>),
    who did you learn <topic> from
  recall: >
    [$tell] what (did|has|have) <agent> [just] (do|done) [last|just now|before|earlier|so far],
    $tell what <agent> [just] (did|(has|have) done),
    [$tell] what [has] [just] happened [before|earlier|so far|just now|here],
    what (did|have) you [just] (see|seen) [<agent> do], what (was|were) <agent> doing, what was that
  sees: >
    [$tell] (what|which (things|objects)) (can|does|do) <agent> $see,
    $tell what <agent> [can] (see|sees), (can|does|do) <agent> [still] $see <object>,
    [$tell] who (can $see|sees) <object>, $be <object> visible (to|for) <agent>,
    what is visible (to|for) <agent>, $tell (if|whether) <agent> [can] (see|sees) <object>,
    $be <agent> able to see <object>
  reaches: >
    [$tell] (what|which (things|objects)) (can|does|do) <agent> $reach,
    $tell what <agent> can $reach, (can|could) <agent> [still] $reach <object>,
    [$tell] who (can $reach|reaches) <object>,
    $be <object> (reachable (by|for)|(within|in) reach (of|for)) <agent>,
    what is (reachable (by|for)|(within|in) reach (of|for)) <agent>,
    $tell (if|whether) <agent> can $reach <object>, $be <agent> able to $reach <object>
  holds: >
    [$tell] what (is|are|am) <agent> $hold, $tell what <agent> ((is|are|am) $hold|holds|has),
    what (does|do) <agent> (hold|have) [in (his|her|your|my|their) (hand|hands)],
    what (has|have) <agent> got, (is|are|am) <agent> $hold <object>,
    (does|do) <agent> (hold|have) <object>, (has|have) <agent> got <object>,
    [$tell] who (has [got]|holds|is $hold|is got) <object>, what is in <owner> (hand|hands)
  where: >
    [$tell] where (does|do|would|did) <agent> (think|believe|suppose) [that] <object>
      (is|are|was|to be),
    $tell where <agent> (think|thinks|believe|believes) [that] <object> $be,
    $tell where <object> $be, where (will|would) <agent> (look|search) for <object>,
    where $be <object> according to <agent>, according to <agent> where $be <object>,
    [$tell] where (is|are|am) <object> [located], $tell where <object> (is|are|am) [located],
    where (did|has) <object> (go|gone), (does|do) <agent> know where <object> $be,
    where can i find <object>, have you seen <object>, where did you [last] (see|put|leave) <object>
  notify: >
    (tell me|let me know|notify me|warn me|alert me|inform me|say|shout)
      (when|whenever|as soon as|once|each time|every time)
      (<object> (is|are|gets|appears|is put|is placed)|there $be <object>) <place>,
    (notify|warn|alert) me if (<object> $be|there $be <object>) <place>,
    (when|whenever) <object> $be <place> (tell me|let me know)
  explain: >
    what (does|do) [the (word|verb)] <topic> mean, what is (meant by|the meaning of) <topic>,
    what do you mean by <topic>, $tell what <topic> means,
    how (do|would|does|can) (you|we|i|one) (do|play|perform) (<plan>|<topic>),
    how (do|would) you (<plan>|<verb> [something|things|<object> [<place>]]),
    (explain|tell me|describe) how (to|you|we) [do|play]
      (<plan>|<verb> [something|<object>]|<topic>),
    how does <topic> (work|go), explain [the (plan|action|game)] <topic> [to me],
    (describe|tell me about|what is) [the (plan|action|game)] <skill>,
    what are the steps (of|in|for) <topic>,
    (how (do|did|can) you (recognise|recognize|know|tell)|why (was|is) (that|it))
      [it was|that was] [a|an] <deed>
  imagine: >
    (could you|would you be able to|do you think you (can|could)) (do|perform) <task>,
    (imagine|simulate) [doing|that you] <task>, what would happen if you (did|tried) [to] <task>,
    try <task> in (your head|simulation)
  can_do: >
    (can you|are you able to) (do|play|perform) (<plan>|<topic>),
    do you know how to [do|play|perform]
      (<plan>|<verb> [something|things|<object> [<place>]]|<topic>),
    do you know [the (plan|action|game|word)] <skill>,
    do you know the (plan|action|game|word) <topic>, (can you|are you able to) <deed>,
    have you (learned|learnt) [how to|to] <topic>
  what: >
    [$tell] what $be ($this|these|those) [called], $tell what $this is [called],
    what do (you|we) call $this, what is (its name|the name of $this),
    do you (know|recognise|recognize) $this,
    what (kind|type|sort) of (thing|object) is ($this|<object>), [$tell] what $be <plain> [called],
    $tell what <plain> $be, what do you know about <object>, (tell me about|describe) <plain>,
    how (heavy|big|large) $be <object>, how much (does|do) <object> weigh
  which: >
    [$tell] what [else] $be [there] <place>, [$tell] (which|what) <plain> $be [there] <place>,
    (is there anything|is anything) <place>, what (can|do) you see <place>
  whether: >
    $be <object> [still] <place>, $be there <object> <place>,
    is <object> (a|an) [(kind|type|sort) of] <noun>, $tell (if|whether) <object> $be <place>,
    $tell (if|whether) <object> is (a|an) <noun>, $be <object> <quality>
  share: >
    (share|publish|upload|send|push|commit) $knowledge [(with|to) $others],
    share [it|that|this] [with $others], (tell|teach) $others $knowledge
  update: >
    (update|refresh|sync|synchronise|synchronize|download|pull) $knowledge [(with|from) $others],
    (update|sync|synchronise|synchronize) [yourself] [(with|from) $others],
    (get|fetch|download|learn)
      (what $others (know|knows|[have|has] (learned|learnt))|[the] (new|latest) knowledge),
    learn from $others, check for updates
  forget: >
    (forget|unlearn) [(all|everything) about|about|how to [do|play]]
      [the (plan|shared plan|action|game|word|name|verb) [called|named]] (<plan>|<topic>),
    (delete|erase|remove) the (plan|shared plan|action|game|word|name) [called|named] <topic>,
    (delete|erase) <skill>
  play: >
    $we [do|play|perform|run|start|execute|begin] [the $plan [called|named]] <plan> [game|plan]
      [with <person>] $together,
    $we (do|play|perform|run|start|execute) the <plan> (game|plan) [with <person>] $together,
    $us (play|do) [a game|something|it] [with <person>] $together,
    $us (do|play|perform) [the $plan (called|named)] <topic> [with <person>] $together,
    (do|play|perform|run|start|execute) the $plan (called|named) <topic> [with <person>] $together
  thanks: >
    (thanks|thank you) [$very|a lot] [for (that|your help|helping|playing)], many thanks, cheers,
    ta, much appreciated, (well|nicely) done, (good|great|nice) (job|work), great, perfect,
    excellent, brilliant
  hello: >
    (hello|hi|hiya|howdy|greetings) [there|again|everyone], hey [there],
    good (morning|afternoon|evening|day), nice to meet you
  "no": >
    $no [$no] [$no] [thanks|thank you|it is not|i did not|you did not|do not],
    [$no] (that|it|this) (is|was) (wrong|incorrect|not (right|correct|it|true|what i (said|meant))),
    i do not think so, not (now|yet|that one|that), (of course|certainly|absolutely|definitely) not,
    no way, [$no] you (are wrong|got it wrong), i did not [say that],
    [$no] i (mean|meant) <object>, [$no] (i (will|can)|let me) do it [myself]
  "yes": >
    $yes [$yes] [$yes] [i (did|do|am)|it (is|was)|do (it|that)|go ahead|you (did|can)],
    [$yes] (that|it|this) (is|was) (right|correct|true|fine|good|what i said), ok, alright,
    [all] right, fine, [very] good, true, you (are right|got it), sounds good, do it, please do,
    i (did|do|think so|agree), sure thing, no problem, [$yes] [i am] still (here|with you)
