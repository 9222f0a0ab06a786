import pytest

WHERE = ("holds", "isAt", "isOn", "isIn", "isWith", "covers")
LIFTED = {"+Larry holds toy", "-toy isAt middle", "-toy isOn table"}


def test_a_still_table_is_described_once(table):
    table.wait(20)
    assert len(table.messages) == 1
    assert table.believes() == {
        *("toy isAt middle", "toy isOn table", "box isAt right", "box isOn table"),
        *("toy isLeftOf box", "box isRightOf toy", "Larry isPresent true"),
        *(
            f"{agent} {relation} {thing}"
            for agent in ("robot", "Larry")
            for relation in ("sees", "canReach")
            for thing in ("toy", "box")
        ),
    }


def test_putting_is_two_changes(table):
    table.put("toy", "left")
    assert table.story(*WHERE) == [
        LIFTED,
        {"-Larry holds toy", "+toy isAt left", "+toy isOn table"},
    ]


def test_a_thing_has_its_place_soon_after_it_is_down_with_the_hand_still_on_it(table):
    table.lift("toy")
    table.lower("toy", "left")
    table.wait(0.35)
    assert {"toy isAt left", "Larry touches toy"} <= table.believes()


@pytest.mark.parametrize("hidden", [set(), {"toy"}, {"hand"}, {"toy", "hand"}])
def test_a_thing_held_still_stays_held_whatever_is_hidden(table, hidden):
    table.lift("toy")
    table.hidden = hidden
    table.wait(5)
    table.hidden = set()
    table.wait()
    assert table.story(*WHERE) == [LIFTED]


def test_a_brief_touch_is_a_touch_and_nothing_else(table):
    table.reach("toy")
    table.wait(0.2)
    table.withdraw()
    assert table.story("touches", *WHERE) == [{"+Larry touches toy"}, {"-Larry touches toy"}]


def test_a_hand_that_passes_just_over_does_not_touch(table):
    x, y, _ = table.things["toy"].position
    height = table.things["toy"].top + 0.04
    table.hand_to((x, y + 0.3, height))
    table.hand_to((x - 0.15, y - 0.1, height), 0.8)
    table.withdraw()
    assert table.story("touches") == []


@pytest.mark.parametrize("seconds", [0.8, 2.0, 5.0])
def test_a_pushed_thing_changes_place_once_and_is_never_held(table, seconds):
    table.jump("box", (0, 1.5))
    table.jump("toy", "right")
    table.wait()
    table.story()
    table.push("toy", "left", seconds=seconds)
    assert table.story(*WHERE) == [{"-toy isAt right", "+toy isAt left"}]


def test_a_taken_thing_is_with_the_person_until_they_bring_it_back(table):
    table.put("toy", table.beside)
    table.put("toy", "left")
    assert table.story(*WHERE) == [
        LIFTED,
        {"-Larry holds toy", "+toy isWith Larry"},
        {"+Larry holds toy", "-toy isWith Larry"},
        {"-Larry holds toy", "+toy isAt left", "+toy isOn table"},
    ]


@pytest.mark.parametrize("hidden", [{"toy"}, {"toy", "hand"}])
def test_a_thing_taken_out_of_view_is_with_the_person(table, hidden):
    table.lift("toy")
    table.move(["hand", "toy"], (0.33, 0, 0), 0.6)
    table.hidden = hidden
    table.lower("toy", table.beside)
    table.wait(0.2)
    table.withdraw()
    table.wait(3)
    assert table.story(*WHERE) == [LIFTED, {"-Larry holds toy", "+toy isWith Larry"}]


def test_things_go_on_a_box_and_in_a_cup(table):
    table.add("cup", "cup", "left")
    x, y, _ = table.things["box"].position
    table.put("toy", (x, y, table.things["box"].top + 0.0225))
    assert {"toy isOn box", "toy isAt right"} <= table.believes()
    assert "toy isOn table" not in table.believes()
    table.put("toy", "left")
    assert table.believes("robot", "isIn", "isOn", "holds", "covers") == {
        *("toy isIn cup", "cup isOn table", "box isOn table")
    }
    assert "Larry sees toy" in table.believes()


def test_what_the_robot_holds_has_no_place_and_is_not_said_twice(table):
    table.robot_holds = {"toy"}
    table.move(["toy"], (0, 0.24, 0.1), 1)
    assert "robot holds toy" in table.believes("Larry")
    table.move(["toy"], (0, 0, -0.1), 1)
    table.wait()
    assert table.story(*WHERE) == [{"-toy isAt middle", "-toy isOn table"}]
    table.robot_holds = set()
    table.wait(0.3)
    assert table.story(*WHERE) == [{"+toy isAt left", "+toy isOn table"}]


def test_a_covered_thing_keeps_its_place_and_goes_along_with_a_push(table):
    table.put("box", "middle")
    table.wait(5)
    assert table.story(*WHERE)[1:] == [
        {"-Larry holds box", "+box isAt middle", "+box isOn table", "+box covers toy"}
    ]
    table.push("box", "left", "toy")
    assert table.story(*WHERE) == [
        {"-box isAt middle", "+box isAt left", "-toy isAt middle", "+toy isAt left"}
    ]
    assert not {"robot sees toy", "Larry sees toy"} & table.believes()


def test_a_covered_thing_stays_behind_when_its_cover_is_lifted(table):
    table.put("box", "middle")
    table.put("box", "left")
    table.wait(2)
    assert [change for change in table.story("isAt") if "toy" in str(change)] == []
    assert table.believes("robot", "covers") == set()


def test_a_thing_that_is_not_under_its_lifted_cover_loses_its_place(table):
    table.put("box", "middle")
    table.hidden = {"toy"}
    table.wait(3)
    assert "toy isAt middle" in table.believes()
    table.put("box", "left")
    table.wait()
    assert not [fact for fact in table.believes() if "toy" in fact]


def test_a_box_first_seen_over_an_unseen_thing_covers_it(table):
    table.add("other", "box", "middle")
    table.wait(3)
    assert table.story(*WHERE) == [{"+other covers toy", "+other isAt middle", "+other isOn table"}]


def test_a_thing_hidden_in_the_hand_from_grasp_to_release_is_followed(table):
    table.reach("toy")
    table.hidden = {"toy"}
    table.wait(0.3)
    table.move(["hand", "toy"], (0, 0, 0.15), 0.6)
    table.lower("toy", "left")
    table.wait(0.4)
    assert table.story(*WHERE) == [
        LIFTED,
        {"-Larry holds toy", "+toy isAt left", "+toy isOn table"},
    ]


def test_a_thing_that_a_touching_hand_hides_is_not_taken_to_have_gone_with_it(table):
    table.reach("toy")
    table.hidden = {"toy"}
    table.wait(1.0)
    table.move(["hand"], (0, 0, 0.12), 0.4)
    table.hidden = set()
    table.withdraw()
    assert table.story("touches", *WHERE) == [{"+Larry touches toy"}, {"-Larry touches toy"}]


def test_an_unseen_thing_in_a_cup_travels_with_it(table):
    table.add("cup", "cup", "left")
    table.put("toy", "left")
    table.hidden = {"toy"}
    table.lift("cup", "toy")
    table.lower("cup", "middle", "toy")
    table.wait(0.4)
    assert {"toy isIn cup", "toy isAt middle"} <= table.believes()


def test_a_thing_handed_over_by_the_robot_has_no_place_in_between(table):
    table.robot_holds = {"toy"}
    table.move(["toy"], (0, 0, 0.15), 1)
    table.story()
    table.reach("toy")
    table.robot_holds = set()
    table.wait(2)
    assert table.story(*WHERE) == [{"+Larry holds toy"}]


def test_facts_go_on_after_the_clock_is_set_back(table):
    table.wait(10)
    table.time = 0.0
    table.put("toy", "left")
    assert table.believes("robot", "isAt") == {"toy isAt left", "box isAt right"}
