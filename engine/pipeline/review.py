"""Why an ablation needs a human, in plain words."""

from engine.pipeline.ablation import Ablation
from engine.pipeline.result import FLAGS
from engine.pipeline.results import Results


def reasons(results: Results, ablation: Ablation) -> list[str]:
    fault = results.measurement(ablation).fault
    return [FLAGS[fault]] if fault else list(ablation.doubts)
