"""pyvinecopulib's selection on some windows, with its default preselection of families, which is its faster way."""

import json
import sys
import time

import numpy as np
import pyvinecopulib as pv

task = json.load(sys.stdin)
uniforms = np.column_stack([task["u"], task["v"]])
windows = [np.asfortranarray(uniforms[start : start + task["window"]]) for start in task["starts"]]
families = [getattr(pv.BicopFamily, name) for name in ("gaussian", "student", "frank", "clayton", "gumbel", "joe")]
controls = pv.FitControlsBicop(family_set=families, selection_criterion="aic")

start = time.perf_counter()
fits = [pv.Bicop.from_data(window, controls=controls) for window in windows]
seconds = time.perf_counter() - start


def aic_at(window: np.ndarray, family: str, rotation: int, parameters: list[float]) -> float:
    kind = getattr(pv.BicopFamily, "student" if family == "t" else family)
    return pv.Bicop(family=kind, rotation=rotation, parameters=np.array(parameters, float).reshape(-1, 1)).aic(window)


at_ours = [aic_at(window, **ours) for window, ours in zip(windows, task["ours"], strict=True)]
json.dump({"seconds": seconds, "aic": [fit.aic() for fit in fits], "atOurs": at_ours}, sys.stdout)
