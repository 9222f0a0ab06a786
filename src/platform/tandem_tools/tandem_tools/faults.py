"""What is wrong with a robot's parameters, skills and plans, given what its nodes declare."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from tandem_bringup.layout import Layout
from tandem_core.errors import BadInput, SkillFailed
from tandem_core.files import read_text
from tandem_core.library import parse_item
from tandem_core.names import listed, plain
from tandem_core.program import Program, Step, refuse_recursion
from tandem_core.schema import LARGEST_FILE, did_you_mean
from tandem_core.skill import Argument, Skill, Type
from tandem_tools.wiring import Survey

_DECLARED_BY_ROS = ("use_sim_time", "start_type_description_service")


def in_parameters(layout: Layout, surveys: Iterable[Survey]) -> Iterator[str]:
    """All that start-up would refuse, and not only the first."""
    for survey in surveys:
        if survey.error:
            yield str(survey.error)
            continue
        for name, value in layout.parameters(survey.node).items():
            if name in survey.parameters:
                try:
                    survey.parameters[name].accept(value)
                except BadInput as error:
                    yield str(error)
            elif name not in _DECLARED_BY_ROS:
                hint = did_you_mean(name, survey.parameters)
                yield f"{survey.node}: no parameter is called {name!r}; {hint}"


def in_providers(layout: Layout, surveys: Sequence[Survey]) -> Iterator[str]:
    """The executive waits for every provider, and knows each skill by its name alone."""
    running = [survey.node for survey in surveys]
    for node in sorted({node for node in running if running.count(node) > 1}):
        yield f"{node} is listed more than once, and would run twice"
    offering = {survey.node for survey in surveys if survey.error or survey.offers_skills}
    for node in sorted(layout.profile.skills.keys() - offering - layout.absent):
        cause = "it offers none" if node in running else "no process runs it"
        yield f"{node} is listed under `skills`, and {cause}"
    providers: dict[str, set[str]] = {}
    for survey in surveys:
        for skill in survey.skills:
            providers.setdefault(skill.name, set()).add(survey.node)
    for name, nodes in sorted(providers.items()):
        if len(nodes) > 1:
            yield f"the skill {name} is offered by {listed(sorted(nodes))}"


def in_plans(plans: Mapping[Path, Program], skills: Mapping[str, Skill]) -> Iterator[str]:
    programs = {plain(plan.name): plan for plan in plans.values() if not plan.remedy}
    callable_ = {name: _signature(program) for name, program in programs.items()} | dict(skills)
    for path, plan in plans.items():
        causes = (_in_step(step, callable_) for step in plan.walk() if step.do)
        for cause in dict.fromkeys(filter(None, causes)):
            yield f"{path}: {plan.name!r} {cause}"
        try:
            if plain(plan.name) not in skills:
                refuse_recursion(plan, {n: p for n, p in programs.items() if n not in skills})
        except BadInput as error:
            yield f"{path}: {error}"


def load_plan(path: Path) -> Program:
    item = parse_item(read_text(path, LARGEST_FILE), path)
    if not isinstance(item, Program):
        raise BadInput(f"holds a {item.kind}, and not a program", path)
    return item


def stored_plans(folder: Path) -> tuple[dict[Path, Program], list[str]]:
    """A knowledge folder's programs, and why each that the robot would skip is unreadable."""
    plans, unreadable = {}, []
    for path in sorted(folder.expanduser().rglob("*")):
        parts = path.relative_to(folder.expanduser()).parts
        is_yaml = path.name.lower().removesuffix(".gz").endswith((".yaml", ".yml"))
        if is_yaml and path.is_file() and not any(part.startswith(".") for part in parts):
            try:
                plans[path] = load_plan(path)
            except BadInput as error:  # the folder holds other kinds of file too
                unreadable += [str(error)] if "programs" in parts else []
    return plans, unreadable


def _signature(program: Program) -> Skill:
    arguments = tuple(Argument(name, Type.TEXT) for name in program.arguments)
    return Skill(program.name, arguments=arguments)


def _in_step(step: Step, known: Mapping[str, Skill]) -> str:
    if (called := known.get(plain(step.do))) is None:
        return f"needs the skill {step.do!r}, which the profile lacks"
    # What the program is given is not known yet, and a number suits every type.
    values = {key: "0" if value.startswith("$") else value for key, value in step.arguments.items()}
    try:
        called.check(values)
    except SkillFailed as failed:
        return f"calls {step.do!r} wrongly: {failed.detail}"
    return ""
