# A session by voice, by the robot's buttons and by a WiiMote, and a walk up to a patient.
robot: nao
people: [{name: Edith, at: "1.7 1.2", qualities: [sitting]}]
steps:
  - say: Start the language session, please.
  - expect: Which day comes after Friday
  - expect_no: comes Saturday
  - say: Sunday, is it?  # a patient's answer gets no reply
  - expect_no: .
  - say: Say that again.
  - expect: ^Which day comes after Friday\?$
  - holds: [not robot isNextTo Edith]
  - say: Come here.
  - holds: [robot isNextTo Edith, robot faces Edith, not robot bumped Edith]
  - stage: {action: press, object: "11"}  # the left foot
  - wait: 2
  - say: Oh yes.  # which returns once the robot waits again
  - say: Where are we?
  - expect: step 8 of 25
  - say: Stop!
  - stage: {action: press, object: "5"}  # the WiiMote's minus
  - wait: 2
  - say: Where are we?
  - expect: step 6 of 25
  - expect_no: Saturday
  - say: Go on.
  - expect: After Friday comes Saturday.*What did you like to do
  - say: End the session.
  - say: Start the painting session.
  - expect: no session is called 'painting'
