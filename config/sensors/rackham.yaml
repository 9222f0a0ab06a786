# Rackham's laser looks forwards only. Its cameras pan to keep a visitor in view, so people are
# tracked all round. The StarGazer is our addition.
format: 1
odometry: {veer: 0.002, heading_noise: 0.004, turn_noise: 0.008}  # it has a gyroscope
laser: {at: [0.1, 0, 0.35], beams: 181, view_degrees: 180, range: 12}
sonar: {at: [0, 0, 0.8], count: 24, rate: 5}
stargazer: {at: [0, 0, 0.5]}
people: {view_degrees: 180, range: 6, all_round: 5}
faces: {range: 3}
