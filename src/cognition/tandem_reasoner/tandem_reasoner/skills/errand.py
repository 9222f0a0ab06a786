from string import Template

from tandem_core.skill import Type, skill
from tandem_reasoner.reasoner import Reasoner

_ROLES = dict.fromkeys(("object", "person", "source", "destination"), Type.TEXT)


@skill(arguments={"command": Type.TEXT, **_ROLES})
async def errand(
    reasoner: Reasoner,
    command: str,
    object: str = "",
    person: str = "",
    source: str = "",
    destination: str = "",
) -> None:
    """Bring about what a command asks for. `$object` and its kin in it stand for the arguments."""
    roles = {"object": object, "person": person, "source": source, "destination": destination}
    await reasoner.obey(Template(command).safe_substitute(roles))
