"""Cutting an utterance into clauses and talk, with or without punctuation to go by."""

from dataclasses import dataclass, field, replace

from tandem_core.meaning import Act, Talk
from tandem_language import clauses, links
from tandem_language.agents import agent
from tandem_language.lexicon import Kind
from tandem_language.nouns import noun_phrase, starts_command, starts_object
from tandem_language.parts import DIRECT, GOALS, SPATIAL, Part, Tail
from tandem_language.phrases import Phrase, pronoun
from tandem_language.predicates import Clause, Found, Link, Mood, predicate
from tandem_language.sentence import NotUnderstood, Sentence
from tandem_language.talk import bare_phrase, talk
from tandem_language.tokens import Pause


@dataclass
class Reader:
    s: Sentence
    pieces: list[Act | Clause] = field(default_factory=list)
    _fronted: tuple[Part, ...] = ()
    """The "on the table" of "on the table, which cup is largest?"."""
    _requested: bool = False
    """Whether the next clause came after "please" or its like."""
    _addressed: Phrase | None = None
    """The person who is being told what to do, if it is not the robot."""
    _manner: tuple[str, ...] = ()
    _link: Link = Link.NONE
    """Of "but first" and "otherwise", which an ordinary command follows."""
    _start: int = 0
    """Where the piece in hand began, with whatever led into it."""

    def read(self) -> list[Act | Clause]:
        at = 0
        while at < len(self.s):
            at, before = self._step(at), at
            if at <= before:
                raise NotUnderstood
        if self._fronted or self._link:
            raise NotUnderstood
        return self.pieces

    def _step(self, at: int) -> int:
        s = self.s
        if found := self._talk(at, whole=True):
            return self._keep(*found)
        if (idiom := s.past(at, "idiom")) and s.pause(s.skip(idiom, "courtesy")):
            raise NotUnderstood
        if end := self._linking(at) or self._opening(at) or self._linked(at):
            return end
        if (end := s.past(at, "approval")) and s.pause(end):
            return end
        if piece := self._talk(at, whole=False) or self._clause(at):
            return self._keep(*piece)
        if end := self._correction(at) or self._name(at) or self._lead_in(at):
            return end
        if aside := clauses.remark(s, at, afterthought=isinstance(self._last(), Clause)):
            return self._keep(*aside)
        raise NotUnderstood

    def _talk(self, at: int, *, whole: bool) -> tuple[Act, int] | None:
        found = None if self._fronted else talk(self.s, at, whole=whole)
        # The end of "find the largest cup and tell me what it is" is part of the errand.
        if found and found[0].action is Talk.WHAT and isinstance(self._last(), Clause):
            return None
        return found

    def _linking(self, at: int) -> int | None:
        s = self.s
        found = s.find(s.lexicon.links, at)
        if found and found[0] in (Link.FIRST, Link.OTHERWISE):
            self._link = Link(found[0])
            return found[1]
        if (preposition := s.find(s.lexicon.prepositions, at)) and preposition[0] == "and":
            return self._lead_in(at)  # "together with the ball"
        if (manner := s.find(s.lexicon.manners, at)) and not (found and found[1] > manner[1]):
            self._manner += (manner[0],)
            return manner[1]
        if found and found[0] == Link.SO_THAT:
            return self._linked(at)
        tool = noun_phrase(s, at + 1) if s.word(at) == "use" else None
        if tool and s.word(tool[1]) == "to" and starts_command(s, tool[1] + 1):
            self._fronted = (Part("with", tool[0]),)
            return tool[1] + 1
        return None

    def _linked(self, at: int) -> int | None:
        s, last = self.s, self._last()
        after_clause = isinstance(last, Clause) and s.pause(self._start) is not Pause.STOP
        more = isinstance(last, Clause) and after_clause and last.link is Link.SO_THAT
        found = links.linked(s, at) or (links.outcome(s, at) if more else None)
        if not found or (s.word(at) == "with" and not after_clause):
            return None
        clause = replace(found[0], link=found[0].link or Link.SO_THAT)
        anew = any(s.word(n) in ("and", "then") for n in range(self._start, at))
        last_in_sentence = s.pause(s.skip(found[1], "courtesy")) is Pause.STOP
        trailing = after_clause and (last_in_sentence or not anew) and self._takes_trailer()
        return self._keep(replace(clause, trailing=trailing or more), found[1])

    def _takes_trailer(self) -> bool:
        """False while the last clause itself main for the one that it hangs on."""
        last = self._last()
        main = (Link.NONE, Link.FIRST, Link.OTHERWISE)
        return isinstance(last, Clause) and (last.trailing or last.link in main)

    def _opening(self, at: int) -> int | None:
        """Past words that only lead into a clause. A verb or a name may be spelt like one."""
        s = self.s
        if s.name(s.names.people, at) and clauses.event(s, at):
            return None
        if s.name(s.names.verbs, at) and starts_object(s, at + 1):
            return None
        if self._fronted and s.past(at, "existing"):
            return None
        if end := s.past(at, "request"):
            self._requested = True
            self._manner += ("hypothetically",) * (s.past(at, "supposing") == end)
            return end
        last = self._last()
        if s.word(at) == "where" and isinstance(last, Clause) and last.mood is Mood.STATEMENT:
            return None if s.pause(at) else at + 1  # "this is a hall where the door is on the left"
        if (
            (end := s.past(at, "narrating"))
            and s.word(end + 1).endswith("ing")
            and clauses.event(s, end)
        ):
            return end
        if end := self._before_verb(at):
            return end
        if end := s.past(at, "opening", "adverb", "courtesy"):
            return end
        return None if clauses.event(s, at) else s.address(at)

    def _before_verb(self, at: int) -> int | None:
        """Past the "go and" of "go and find", the "when you" of "when you find", and their like."""
        s = self.s
        if (end := s.past(at, "arrival")) and s.past(end, "arriving"):
            return None if s.past(at, "opening") else end
        if (end := s.past(at, "aspect")) and s.word(end).endswith("ing") and s.is_verb(s.base(end)):
            return end if s.is_inflected(end) and starts_object(s, end + 1) else None
        end = s.past(at, "setting_off") or (s.past(at, "purpose") if self.pieces else None)
        if not end or not starts_command(s, end):
            return None
        verb = s.find(s.lexicon.senses, at)
        if verb and verb[1] > end:  # "go and get"
            return None
        return end

    def _clause(self, at: int) -> Found:
        s = self.s
        if self._is_inner_clause(at):
            return None
        inverted = self._fronted and s.word(at + 1) != "there"
        there = s.word(at) == "there" or s.past(at, "existing") or inverted
        return (
            clauses.wish(s, at)
            or (clauses.existence(s, at) if there else None)
            or clauses.question(s, at)
            or clauses.event(s, at)
            or self._same_subject(at)
            or self._same_verb(at)
            or clauses.presentation(s, at)
            or clauses.statement(s, at)
            or clauses.command(s, at)
        )

    def _is_inner_clause(self, at: int) -> bool:
        """Whether this is the "put" of "I watched Larry put the toy down", which is no command."""
        last = self._last()
        if not isinstance(last, Clause) or last.mood is not Mood.EVENT or not last.parts:
            return False
        person = last.parts[-1]
        adjoins = not self.s.pause(at) and person.typed.endswith(self.s.typed(at - 1, at))
        return adjoins and person.relation == DIRECT and person.phrase.kind is Kind.PERSON

    def _same_subject(self, at: int) -> Found:
        """The second half of "Larry grasps the toy and puts it on the left"."""
        s, last = self.s, self._last()
        if not isinstance(last, Clause) or self._requested or s.pause(at) is Pause.STOP:
            return None
        if last.mood is Mood.STATEMENT:
            return clauses.having_a_question(s, at, [Part(DIRECT, pronoun("him"))])
        joined = s.word(at - 1) in ("and", "then") or s.is_inflected(at)
        if last.mood is Mood.EVENT and joined:
            return predicate(s, at, Clause(Mood.EVENT, subject=last.subject))
        return None

    def _same_verb(self, at: int) -> Found:
        """The second half of "put the toy on the left and then on the right"."""
        s, last = self.s, self._last()
        if not isinstance(last, Clause) or not last.verb or s.word(at - 1) not in ("and", "then"):
            return None
        tail = Tail(s, at).read()
        ended = s.pause(tail.at) is Pause.STOP or s.word(tail.at) in ("and", "then")
        if not (ended and tail.parts and tail.parts[0].relation in (*GOALS, *SPATIAL)):
            return None
        objects = (part for part in last.parts if part.relation == DIRECT)
        return replace(last, parts=(*objects, *tail.parts)), tail.at

    def _correction(self, at: int) -> int | None:
        """The rest of "no, the red one"."""
        s = self.s
        if self._last() != Act(Talk.NO) or (s.is_strange(at) and not s.pause(at)):
            return None
        found = bare_phrase(s, at := s.past(at, "answering") or at)
        if found:
            relation = (s.find(s.lexicon.prepositions, at) or ("",))[0]  # "no, behind the box"
            self.pieces[-1] = Act(Talk.NO, object=found[0], relation=relation)
        return found and found[1]

    def _name(self, at: int) -> int | None:
        """Whoever is being called. A name that is not a person's is taken for the robot's."""
        s = self.s
        found = None if s.word(at) in s.lexicon.function_words else agent(s, at)
        if not found or (found[1] == len(s) and not self.pieces):
            return None
        called, end = found
        follows = starts_command(s, end) or s.past(end, "request") or talk(s, end, whole=True)
        if not (s.pause(end) or follows):
            return None
        self._addressed = called if s.names.has_person(called.name) else None
        return end

    def _lead_in(self, at: int) -> int | None:
        """Phrases that were moved to the front: "the shampoo, could you bring it to me?"."""
        s = self.s
        tail = Tail(s, at, opening=at).read()
        if self._fronted or not tail.parts or s.pause(tail.at) is Pause.STOP:
            return None
        first = tail.parts[0]
        if first.relation != DIRECT:
            self._fronted = tuple(tail.parts)
            return tail.at
        set_off = s.pause(tail.at) or s.past(tail.at, "request")
        person = first.phrase.kind is Kind.PERSON and starts_command(s, tail.at)
        if first.phrase.determined and (set_off or person):
            return self._keep(Clause(Mood.REMARK, tuple(tail.parts)), tail.at)
        return None

    def _keep(self, piece: Act | Clause, end: int) -> int:
        if isinstance(piece, Clause):
            piece = replace(piece, parts=(*piece.parts, *self._fronted))
            if piece.mood is Mood.COMMAND and self._addressed:
                piece = replace(piece, subject=self._addressed)
            opens = self.s.pause(self._start) is Pause.STOP
            manner, link = (*self._manner, *piece.manner), piece.link or self._link
            piece = replace(piece, manner=manner, link=link, opens=opens)
            self._fronted, self._manner, self._link = (), (), Link.NONE
        self.pieces.append(piece)
        self._requested, self._start = False, end
        return end

    def _last(self) -> Act | Clause | None:
        return self.pieces[-1] if self.pieces else None
