"""The methods paragraph's sentences on isotope ratios and U–Pb ages."""

from collections import Counter
from collections.abc import Iterator

from engine.ages import decay
from engine.ages.dating import Dating, dating, plan
from engine.ages.means import mean_ages
from engine.ages.plan import PB207_PB206, PB208_TH232
from engine.ages.spots import ages_of, dated, role_of
from engine.errors import counted, listed
from engine.results.results import Results

_CURVES = {"line": "a line", "exponential": "an exponential", "smooth": "a local regression"}
_DRIFTS = {
    "linear": "drift corrected by a straight line",
    "bracket": "drift corrected by interpolation between bracketing standards",
    "smooth": "drift corrected by a local regression",
}
_MOST_NAMED = 12  # samples or spots in a sentence


def age_sentences(results: Results) -> list[str]:
    chosen = plan(results)
    if not chosen.ratios:
        return []
    session = dating(results)
    sentences = ["Isotope ratios are ratios of summed net counts."]
    for row in range(len(chosen.ratios)):
        sentences += _of_ratio(results, session, row)
    sentences += _errors(results, session)
    if chosen.gives_ages:
        sentences += [_constants(session), *_spots(results), *_means(results)]
    return sentences


def _of_ratio(results: Results, session: Dating, row: int) -> Iterator[str]:
    ratio, curve, bracket = session.plan.ratios[row], session.curves[row], session.brackets[row]
    if bracket is None:
        yield f"{ratio.name} could not be calibrated, as {ratio.standard} gave no signal for it."
        return
    used, accepted = int(bracket.is_used.sum()), ratio.accepted
    count = f"{used}" if bracket.is_used.all() else f"{used} of {len(bracket.is_used)}"
    excess = f"an excess scatter of {100 * bracket.excess**0.5:.2g}% (1σ)"
    yield (
        f"{ratio.name} was normalised to {ratio.standard} (n = {count}; {accepted.value:.7g}, from"
        f" {accepted.source or 'an unnamed source'}), with"
        f" {_DRIFTS.get(bracket.model, 'no correction of drift')} and"
        f" {excess if bracket.excess else 'no excess scatter'}."
    )
    if curve:
        is_chosen = results.project.isotope_ratios.down_hole == "auto"
        yield (
            f"Its down-hole fractionation was corrected sweep by sweep with {_CURVES[curve.model]}"
            f"{', chosen by cross-validation and' if is_chosen else ''} fitted to the pooled"
            " standards against the time since the laser started (Paton et al. 2010)."
        )
    elif ratio.fractionates:
        yield "Its down-hole fractionation was not corrected."


def _errors(results: Results, session: Dating) -> Iterator[str]:
    asked, ratios = results.project.isotope_ratios, session.plan.ratios
    long_term = [
        f"{percent:g}% for {ratio.name}"
        for ratio in ratios
        if (percent := asked.long_term if ratio.fractionates else asked.long_term_isotopes)
    ]
    constants = ", the decay constants of uranium" if session.plan.gives_ages else ""
    yield (
        "A spot's own uncertainty combines the scatter of its sweeps, its blank and the standards'"
        f" excess scatter; total uncertainties add the calibration{constants} and the reference"
        " ratio, where its uncertainty is stated (Horstwood et al. 2016)."
    )
    if long_term:
        yield f"They also include a long-term excess scatter (1σ) of {listed(long_term, 99)}."
    else:
        yield "No long-term excess scatter is included."


def _constants(session: Dating) -> str:
    text = f"Ages use λ238 = {decay.LAMBDA_238 / 1e6:.6g}"
    if session.has(PB207_PB206):
        text += f" and λ235 = {decay.LAMBDA_235 / 1e6:.6g}"
    text += " per year (Jaffey et al. 1971)"
    if session.has(PB208_TH232):
        text += f", and λ232 = {decay.LAMBDA_232 / 1e6:.6g}"
    if session.has(PB207_PB206):
        text += f"; Pb207/U235 was calculated with U238/U235 = {decay.U238_PER_U235}"
    return f"{text}."


def _spots(results: Results) -> Iterator[str]:
    spots = dated(results)
    common = sum("common-lead" in ages_of(results, a).flags for a in spots)
    flagged = f"; Pb207/Pb206 points to it in {counted(common, 'spot')}" if common else ""
    yield f"Common lead was not corrected{flagged}."
    if checks := Counter(a.material for a in spots if role_of(results, a) == "check"):
        materials = ", ".join(f"{name} (n = {n})" for name, n in checks.items())
        yield f"Ages were checked on {materials}."


def _means(results: Results) -> Iterator[str]:
    means = mean_ages(results)
    if not any(len(mean.spots) > 1 for mean in means):
        return
    yield (
        "Mean Pb206/U238 ages are weighted by the spots' own uncertainties; a mean's uncertainty"
        " was multiplied by the root of the MSWD where that exceeds 1, and shared uncertainties"
        " were added after averaging."
    )
    left_out = [a.label for a in dated(results) if "left-out" in ages_of(results, a).flags]
    by_analyst = f"; the analyst left out {listed(left_out, _MOST_NAMED)}" if left_out else ""
    yield f"No spot with an age was rejected automatically{by_analyst}."
    if several := [mean.sample for mean in means if mean.flag == "several-ages"]:
        yield f"No mean is given for {listed(several, _MOST_NAMED)}, whose spots differ in age."
