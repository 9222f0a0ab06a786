"""How named colours are drawn."""

Rgb = tuple[float, float, float]

COLOURS: dict[str, Rgb] = {
    "red": (0.85, 0.1, 0.1),
    "orange": (1.0, 0.5, 0.05),
    "yellow": (0.95, 0.85, 0.1),
    "green": (0.1, 0.65, 0.2),
    "blue": (0.1, 0.3, 0.9),
    "purple": (0.5, 0.15, 0.7),
    "pink": (1.0, 0.5, 0.75),
    "brown": (0.4, 0.22, 0.08),
    "black": (0.05, 0.05, 0.05),
    "white": (0.97, 0.97, 0.97),
    "grey": (0.5, 0.5, 0.5),
}


def rgb(colour: str) -> Rgb:
    return COLOURS.get(colour, COLOURS["grey"])
