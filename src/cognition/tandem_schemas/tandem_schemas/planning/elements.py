"""What a fragment's step may hold, besides conditions, actions and other fragments."""

from collections.abc import Callable

from tandem_core.errors import Failure, SkillFailed
from tandem_schemas.beliefs.schema import Behaviour, ObjectSchema, Schema
from tandem_schemas.planning.hierarchy import Mind, Node, Support

GRAVITY = 9.81


class ExpectContact(Node):
    """Reaction control: while it has support, what the fingertips feel is no collision."""

    behaviour = Behaviour.ACTION
    sustained = True

    def advance(self, support: Support) -> bool:
        self.mind.collisions.expecting.add(self)
        return True

    def suspend(self) -> None:
        self.mind.collisions.expecting.discard(self)
        super().suspend()


class WeightSensor(Node):
    """Runs only within a grasp. Of a thing that slips, it is all that tells the weight."""

    behaviour = Behaviour.SENSORY

    def __init__(self, mind: Mind, target: ObjectSchema) -> None:
        super().__init__(mind, target)
        self.at_least = 0.0
        """Kilograms."""

    def advance(self, support: Support) -> bool:
        return True

    def cycle(self) -> None:
        self.at_least = max(self.at_least, self.beliefs.load / GRAVITY)


class Until(Node):
    """A condition that the robot can only wait for. It gives up waiting after `patience`."""

    behaviour = Behaviour.CONDITION

    def __init__(
        self, mind: Mind, name: str, holds: Callable[[], bool], patience: float, *schemas: Schema
    ) -> None:
        super().__init__(mind, *schemas)
        self._name, self._holds = name, holds
        self._deadline = mind.beliefs.time + patience

    @property
    def name(self) -> str:
        return self._name

    def advance(self, support: Support) -> bool:
        return self._holds() or self.beliefs.time >= self._deadline


class Try(Node):
    """A fragment of one element, whose failure is an outcome like any other."""

    behaviour = Behaviour.FRAGMENT

    def __init__(self, element: Node) -> None:
        super().__init__(element.mind)
        self.adopt(element)
        self.failed: SkillFailed | None = None

    def advance(self, support: Support) -> bool:
        try:
            return self.children[0].support(support)
        except SkillFailed as failed:
            if failed.failure == Failure.STOPPED:
                raise
            self.failed = failed
            return True
