<CycloneDDS>
  <!-- Cyclone DDS on one address, with no multicast. tandem_ros.transport fills in the braces. -->
  <Domain>
    <General>
      <Interfaces><NetworkInterface address="{address}"/></Interfaces>
      <AllowMulticast>false</AllowMulticast>
    </General>
    <Discovery>
      <ParticipantIndex>auto</ParticipantIndex>
      <MaxAutoParticipantIndex>32</MaxAutoParticipantIndex>
      <Peers>{peers}</Peers>
    </Discovery>
  </Domain>
</CycloneDDS>
