"""What a robot at a table might know, for hearing and measuring when none is running."""

from tandem_core.meaning import Vocabulary
from tandem_speech.grammar import Context

_VERBS = (
    *("grasp", "grab", "pick up", "take", "lift", "hold", "release", "drop", "put down"),
    *("reach for", "touch", "tap", "point at", "point to", "show", "look at", "put", "cover"),
)

TABLE_TOP = Context(
    Vocabulary(
        things=frozenset({"toy", "box", "coffee cup", "book", "drum"}),
        people=frozenset({"Larry", "Robert", "John"}),
        places=frozenset({"left", "middle", "right"}),
        verbs=frozenset(_VERBS),
        plans=frozenset({"hide and seek", "tidy up"}),
    )
)
