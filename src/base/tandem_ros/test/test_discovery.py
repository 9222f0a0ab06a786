from std_msgs.msg import String

from tandem_ros import discovery, qos


def test_a_census_agrees_only_while_every_report_is_of_the_present_graph(ros, eventually):
    async def main(session):
        counter, other = session.probe("counter"), session.probe("other")
        census = discovery.Census(counter)
        reports = other.create_publisher(String, discovery.TOPIC, qos.LATCHED)
        assert not census.agreed
        reports.publish(String(data=f"{discovery.fingerprint(other)} other"))
        await eventually(lambda: census.agreed)
        counter.create_subscription(String, "news", print, qos.EVENTS)
        assert not census.agreed

    ros(main)
