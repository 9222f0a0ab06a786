from tandem_tools.wiring import Endpoint, Kind, Survey, mismatches, unprovided


def topic(name, provides, kind="std_msgs/msg/Bool", **qos):
    return Endpoint(Kind.TOPIC, name, kind, provides, **qos)


def test_what_nothing_provides_is_found_unless_it_is_optional():
    reader = Survey(
        "a", (topic("x", False), topic("y", False), topic("z/1", False)), optional=("z/*",)
    )
    assert unprovided([reader, Survey("b", (topic("x", True),))]) == {(Kind.TOPIC, "y"): ["a"]}


def test_ends_that_would_not_connect_are_found():
    server = Endpoint(Kind.SERVICE, "s", "std_srvs/srv/Trigger", True)
    a = Survey("a", (topic("x", True), topic("y", True, reliable=False), topic("z", True), server))
    b = Survey("b", (topic("x", False, "std_msgs/msg/String"), topic("y", False), server))
    c = Survey("c", (topic("z", False, reliable=False),))
    assert list(mismatches([a, b, c])) == [
        "the service s is served by a and b, and either might answer",
        "the topic x has different types: std_msgs/msg/Bool for a; std_msgs/msg/String for b",
        "b would never hear a on y: it asks for reliable delivery, and is offered best effort",
    ]
