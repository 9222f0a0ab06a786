"""Translation processes, which turn what is measured into categories that words can name."""

from tandem_schemas.beliefs.context import Beliefs
from tandem_schemas.beliefs.history import HEAVY, LARGE, LIGHT, SMALL, TRUE, Field
from tandem_schemas.beliefs.schema import Behaviour, ObjectSchema, Process

STRETCH = 0.25
"""The share of its workspace by which an arm may reach beyond that."""


class Categoriser(Process):
    behaviour = Behaviour.TRANSLATION

    def __init__(self, beliefs: Beliefs, schema: ObjectSchema) -> None:
        super().__init__(schema)
        self.beliefs = beliefs
        self.schema = schema

    def write(self, field: Field, category: str) -> None:
        if category != self.schema.history.word(field):
            self.schema.history.write(field, category, self.beliefs.time, self.name)


class LooksCategoriser(Categoriser):
    """Colour and shape are as vision names them. A box is wide by nature, so it gets no size."""

    def cycle(self) -> None:
        thing, limits = self.schema.thing, self.beliefs.thresholds
        width = (thing.size[0] + thing.size[1]) / 2
        size = SMALL if width < limits.small else LARGE if width > limits.large else ""
        self.write(Field.COLOUR, thing.colour)
        self.write(Field.SHAPE, thing.shape)
        self.write(Field.SIZE, "" if thing.shape == "box" else size)


class WeightCategoriser(Categoriser):
    """The newer stands, of what was weighed and what was told."""

    def cycle(self) -> None:
        history = self.schema.history
        mass = history.number(Field.MASS)
        if mass is not None and history.time(Field.MASS) > history.time(Field.WEIGHT):
            weight = HEAVY if mass >= self.beliefs.thresholds.heavy else LIGHT
            history.write(Field.WEIGHT, weight, self.beliefs.time, self.name)


class ReachCategoriser(Categoriser):
    """From the scene's coordinates to the arm's."""

    def cycle(self) -> None:
        u, v = self.beliefs.world.workspace.spot(self.schema.thing.position)
        within = abs(u) <= 1 + STRETCH and -STRETCH <= v <= 1 + STRETCH
        self.write(Field.OUT_OF_REACH, "" if within or self.schema.in_hand else TRUE)
