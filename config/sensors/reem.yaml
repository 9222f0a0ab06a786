# REEM has a laser in its base, a depth camera on its head, and a camera at its back.
format: 1
joint_rate: 10
laser: {at: [0.1, 0, 0.2], beams: 221, view_degrees: 220, range: 10}
people: {view_degrees: 180, range: 6, all_round: 4}
things: {view_degrees: 120, range: 1.8}
faces: {}
