"""statsmodels' fit of Hamilton's model with its default settings, and its likelihood at our estimate."""

import json
import sys
import time

import numpy as np
import statsmodels.api as sm

task = json.load(sys.stdin)
start = time.perf_counter()
model = sm.tsa.MarkovAutoregression(np.array(task["y"]), k_regimes=2, order=6, switching_ar=False)
fit = model.fit()
seconds = time.perf_counter() - start

ours = task["ours"]
estimate = [ours["stayLow"], 1 - ours["stayHigh"], ours["meanLow"], ours["meanHigh"], ours["variance"]]
estimate += [ours[f"ar{lag}"] for lag in range(1, 7)]
json.dump({"seconds": seconds, "logLikelihood": fit.llf, "atOurs": model.loglike(np.array(estimate))}, sys.stdout)
