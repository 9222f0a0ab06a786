image: hall.png
mode: trinary
occupied_thresh: 0.65
free_thresh: 0.196
resolution: 0.05
origin: [10.25, -11.0, 0.0]
negate: 0
