"""`tandem localize` and `tandem tags`."""

import json
import math
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tandem_core.errors import BadInput

if TYPE_CHECKING:
    from tandem_core.site import Site

Map = Annotated[
    str, typer.Option("--map", metavar="MAP.yaml", help="A map_server file, or a site.")
]


def localize(
    log: Annotated[Path, typer.Argument(metavar="LOG.clf", help="A CARMEN log.")],
    site: Map,
    start: Annotated[
        tuple[float, float, float] | None,
        typer.Option(metavar="X Y THETA", help="The pose at the first scan, if it is known."),
    ] = None,
    seed: Annotated[int, typer.Option(min=0, help="Varies the particles.")] = 0,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")] = False,
) -> None:
    """Print where the robot was at each scan of a laser log."""
    from tandem_core.planar import Pose
    from tandem_localization.carmen import read_log
    from tandem_localization.replay import replay
    from tandem_localization.walls import Walls

    grid = _site(site).grid
    if start:
        finite = math.isfinite(sum(start))
        cell = grid.to_cells(start[:2]) if finite else None
        if cell is None or not all((cell >= 0) & (cell <= grid.cells.shape[::-1])):
            raise BadInput(
                f"{' '.join(f'{n:g}' for n in start)} is not on the map", site, "--start"
            )
    try:
        walls = Walls(grid)
    except BadInput as error:
        raise BadInput(error.cause, site) from error
    recording = read_log(log)
    if recording.warning:
        print(f"tandem: {recording.warning}", file=sys.stderr)
    for number, found in enumerate(replay(recording, walls, start and Pose(*start), seed)):
        pose = found and [round(value, 4) for value in found.pose]
        if as_json:
            print(json.dumps({"scan": number, "pose": pose}))
        else:
            print(f"{number:5}", *(f"{v:8.3f}" for v in pose) if pose else ["    lost"])


def tags(
    site: Map,
    height: Annotated[float, typer.Option(help="Of the ceiling, in metres.")],
    camera: Annotated[float, typer.Option(help="The WiiMote's height, in metres.")] = 0.5,
    spacing: Annotated[
        float | None, typer.Option(help="Metres between tags; by default, midway in the bounds.")
    ] = None,
    landmarks: Annotated[
        bool, typer.Option("--landmarks", help="Four-tag landmarks, in place of loose tags.")
    ] = False,
    into: Annotated[
        Path | None, typer.Option(metavar="SITE.yaml", help="Write the block into this site file.")
    ] = None,
) -> None:
    """Lay out a ceiling's tags for a WiiMote, as the `ceiling` block of a site."""
    from tandem_core.site import Ceiling
    from tandem_localization import layout
    from tandem_localization.site_file import ceiling_block, write_ceiling

    rise = height - camera
    if not (camera >= 0 and 0.5 <= rise <= 10):
        raise BadInput(f"must be 0.5 to 10 m above the camera at {camera:g} m", place="--height")
    loaded = _site(site)
    least, most = layout.spacing_bounds(rise)
    if spacing is not None and (landmarks or not least < spacing < most):
        bounds = f"must be between {least:.3f} and {most:.3f} m at this height"
        raise BadInput("is for loose tags only" if landmarks else bounds, place="--spacing")
    spacing = spacing or round((least + most) / 2, 2)
    if landmarks:
        points = layout.four_tag_landmarks(loaded.grid, rise)
        summary = f"{len(points) // 4} landmarks of four tags"
    else:
        points = layout.loose_tags(loaded.grid, spacing)
        summary = f"{len(points)} tags, {spacing:g} m apart (bounds: {least:.3f} to {most:.3f} m)"
    spots = tuple((round(tag.real, 3), round(tag.imag, 3)) for tag in points.tolist())
    if into:
        write_ceiling(into, height, spots, loaded.path.parent / loaded.map)
    else:
        print(ceiling_block(Ceiling(height=height, tags=spots)), end="")
    print(summary, file=sys.stderr)


def _site(name: str) -> "Site":
    from tandem_core.site import load_site, site_file

    if Path(name).suffix.lower() in (".pgm", ".png", ".bmp"):
        raise BadInput("is a map's picture; give the YAML file that names it", name)
    site = load_site(site_file(name))
    if not site.map:
        raise BadInput("names no `image`, as a map does, and no `map`, as a site does", name)
    return site
