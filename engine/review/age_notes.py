"""What the user is told of isotope ratios and ages."""

from collections.abc import Iterator

from engine.ages.dating import dating, plan
from engine.errors import counted, listed
from engine.results.results import Results


def age_inferences(results: Results) -> Iterator[str]:
    chosen = plan(results)
    if not chosen.ratios:
        return
    session = dating(results)
    for standard in dict.fromkeys(ratio.standard for ratio in chosen.ratios):
        rows = [row for row, ratio in enumerate(chosen.ratios) if ratio.standard == standard]
        names = listed(chosen.ratios[row].name for row in rows)
        what = "U–Pb ages" if chosen.gives_ages and rows[0] == 0 else names
        count = counted(len(session.standards[rows[0]]), "ablation")
        other = "" if results.project.isotope_ratios.ratio_standard else " (--ratio-standard)"
        curves = [curve.model for row in rows if (curve := session.curves[row])]
        depth = f"; down-hole curve: {curves[0]}" if curves else ""
        yield f"{what}: calibrated on {standard}{other}, {count}{depth}."
