# A Pioneer 3-DX with an LMS-100, its ring of sonars, and all three sensors that look up.
format: 1
laser: {at: [0, 0, 0.35], beams: 541, view_degrees: 270, range: 20}
sonar: {at: [0, 0, 0.2], count: 16}
stargazer: {at: [0, 0, 0.4]}
wiimote: {at: [0, 0, 0.4]}
omni: {at: [0, 0, 1.8], rate: 1}
people: {view_degrees: 270, range: 5}
