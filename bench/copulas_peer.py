"""pyvinecopulib's selection of pair copulas or of a vine, timed with its preselection, which is its faster way."""

import json
import sys
import time
from collections.abc import Callable

import numpy as np
import pyvinecopulib as pv

FAMILIES = [getattr(pv.BicopFamily, name) for name in ("gaussian", "student", "frank", "clayton", "gumbel", "joe")]


def timed(runs: int, work: Callable) -> tuple[float, object]:
    seconds = []
    for _ in range(runs):
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    return np.median(seconds), result


def pairs(samples: list[dict], runs: int) -> dict:
    data = [np.asfortranarray(np.column_stack([sample["u"], sample["v"]])) for sample in samples]
    controls = pv.FitControlsBicop(family_set=FAMILIES, selection_criterion="aic")
    seconds, fits = timed(runs, lambda: [pv.Bicop.from_data(rows, controls=controls) for rows in data])
    return {"seconds": seconds, "aic": [fit.aic() for fit in fits]}


def vine(rows: list[list[float]], truncation: int, runs: int) -> dict:
    data = np.asfortranarray(rows)

    def fit(*, preselect: bool) -> pv.Vinecop:
        controls = pv.FitControlsVinecop(
            family_set=[pv.BicopFamily.indep, *FAMILIES],
            trunc_lvl=truncation,
            selection_criterion="bic",
            preselect_families=preselect,
        )
        return pv.Vinecop.from_data(data, controls=controls)

    seconds, quick = timed(runs, lambda: fit(preselect=True))
    full = fit(preselect=False)
    matrix, size = full.matrix, full.dim
    edges = [
        "|".join(",".join(map(str, sorted(part))) for part in (matrix[[size - 1 - j, k], j], matrix[:k, j]))
        for k in range(truncation)
        for j in range(size - 1 - k)
    ]
    return {"seconds": seconds, "bic": quick.bic(data), "fullBic": full.bic(data), "edges": edges}


task = json.load(sys.stdin)
json.dump(pairs(**task) if "samples" in task else vine(**task), sys.stdout)
