import pytest

from tandem_bringup.layout import Layout, parse_settings
from tandem_core.errors import BadInput
from tandem_core.profile import load_profile

BERT2 = load_profile("bert2")


def test_a_real_robot_has_no_simulator_and_keeps_wall_time():
    layout = Layout(BERT2, sim="none")
    assert "simulator" not in layout.commands()
    assert layout.parameters("motor")["use_sim_time"] is False


def test_in_lockstep_the_simulator_waits_for_every_other_process():
    layout = Layout(BERT2, lockstep=("player",), without=frozenset({"motor"}))
    following = [name for name, arguments in layout.commands().items() if "--lockstep" in arguments]
    assert "motion" not in following
    assert layout.parameters("simulator")["followers"] == [*following, "player"]


def test_the_console_holds_nothing_back_and_is_open_only_if_asked():
    layout = Layout(BERT2, lockstep=())
    assert "console" not in layout.parameters("simulator")["followers"]
    assert layout.parameters("console").keys() == {"robot", "use_sim_time"}
    assert Layout(BERT2, open_console=True).parameters("console")["open"] is True


def test_settings_are_typed_and_reach_only_their_node():
    settings = parse_settings(["executive.give_up=30", "knowledge.remote=host:a b.git"])
    layout = Layout(BERT2, settings=settings)
    assert layout.parameters("executive")["give_up"] == 30
    assert layout.parameters("knowledge")["remote"] == "host:a b.git"
    assert "give_up" not in layout.parameters("knowledge")


def test_drivers_run_with_their_emulators_or_with_the_real_devices():
    pioneer = load_profile("pioneer")
    assert "devices" not in Layout(pioneer).groups()
    real = Layout(pioneer, sim="none")
    assert real.groups()["devices"] == ["stargazer", "wiimote"]
    assert "emulated" not in real.parameters("stargazer")

    emulated = Layout(pioneer, sim="emulator", without=frozenset({"wiimote"}), lockstep=())
    assert emulated.groups()["devices"] == ["stargazer_emulator", "stargazer"]
    assert emulated.parameters("stargazer")["emulated"] is True
    assert emulated.parameters("floor")["abreast"] == ["devices"]
    rules = [argument for argument in emulated.commands()["simulator"] if ":=" in argument]
    assert rules == ["floor:stargazer/landmarks:=sim/stargazer/landmarks"]


def test_dds_stays_on_the_machine_unless_it_is_opened():
    ranges = [
        Layout(BERT2, open_dds=opened).environment["ROS_AUTOMATIC_DISCOVERY_RANGE"]
        for opened in (False, True)
    ]
    assert ranges == ["LOCALHOST", "SUBNET"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sim": "bullet"}, "no simulator 'bullet'"),
        ({"namespace": "2 robots"}, "not a ROS namespace"),
        ({"settings": {"exective.give_up": 1}}, "did you mean 'executive'"),
        ({"knowledge": BERT2.path}, "is a file"),
    ],
)
def test_a_wrong_option_is_refused(options, message):
    with pytest.raises(BadInput, match=message):
        Layout(BERT2, **options)


def test_a_node_that_the_simulator_stands_in_for_runs_only_on_the_real_robot():
    reem = load_profile("reem")
    assert "faces" not in Layout(reem).groups()
    assert Layout(reem).parameters("dialogue")["without"] == ["faces"]
    assert Layout(reem, sim="none").groups()["faces"] == ["faces"]
