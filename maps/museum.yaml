image: museum.png
mode: trinary
occupied_thresh: 0.65
free_thresh: 0.196
resolution: 0.05
origin: [-0.25, -0.25, 0.0]
negate: 0
