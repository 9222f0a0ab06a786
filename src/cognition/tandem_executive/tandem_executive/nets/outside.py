"""What a net needs from beyond the interpreter."""

from tandem_core.errors import Failure, SkillFailed
from tandem_core.net import Message
from tandem_executive.nets.moment import Moment


class Outside:
    """As it is without ROS: no message ever comes, and nobody watches."""

    def expect(self, message: Message) -> None:
        """Called before the program starts. Raise `SkillFailed` if it could never come."""
        raise SkillFailed(Failure.BAD_ARGUMENTS, message.topic, "no topics can be heard here")

    async def hear(self, message: Message) -> None:
        """Return when the next such message comes."""
        self.expect(message)

    def show(self, moment: Moment) -> None:
        """Called at the start of a net, at each firing, and at its end."""
