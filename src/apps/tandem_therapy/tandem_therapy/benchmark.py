"""`tandem bench therapy`: Choregraphe's motions, as people have published them."""

from collections.abc import Iterator

from tandem_core.figures import Figure, public_data
from tandem_core.files import read_text, shipped
from tandem_description import load_body
from tandem_therapy import limits
from tandem_therapy.choregraphe import export
from tandem_therapy.choregraphe.timeline import to_motion
from tandem_therapy.limits import Remedy
from tandem_therapy.motion import dump_motion, parse_motion


def motions() -> Iterator[Figure]:
    file, body = public_data("nao", "motions.jsonl"), load_body(shipped("config/bodies/nao.yaml"))
    found = [to_motion(each, body, str(file)) for each in export.from_json(read_text(file), "")]
    mended = [parse_motion(dump_motion(limits.mended(motion, body))) for motion in found]
    before, after = ([limits.breaches(m, body) for m in each] for each in (found, mended))
    for remedy, case in ((Remedy.CLAMP, "beyond a joint's range"), (Remedy.SLOW_DOWN, "too fast")):
        left, had = (
            sum(any(breach.remedy == remedy for breach in own) for own in each)
            for each in (after, before)
        )
        yield Figure(
            f"Motions {case}, once fixed", f"{left} of {len(found)}", f"unfixed: {had}", "0"
        )
    longer = max(new.duration / old.duration for new, old in zip(mended, found, strict=True))
    yield Figure("The most that a fix lengthens a motion", f"{longer - 1:.1%}")
