"""Fits each series of a JSON file with arch, and prints one JSON line for it. Run by garch-likelihoods.mjs."""

import json
import sys
import time
import warnings
from pathlib import Path

import numpy as np
from arch import arch_model

LAWS = {"normal": "normal", "t": "t", "skew-t": "skewt"}

warnings.simplefilter("ignore")
for case in json.loads(Path(sys.argv[1]).read_text()):
    options = case["options"]
    began = time.process_time()
    model = arch_model(
        np.array(case["values"]),
        mean="AR",
        lags=options["ar"],
        o=int(options["asymmetric"]),
        dist=LAWS[options["innovations"]],
        rescale=False,
    )
    fit = model.fit(disp="off", show_warning=False, backcast=options["startingVariance"])
    errors = fit.std_err  # arch computes these on demand, and fitGarch always does.
    seconds = time.process_time() - began
    p = fit.params
    persistence = p["alpha[1]"] + p.get("gamma[1]", 0) / 2 + p["beta[1]"]
    print(json.dumps({"logLikelihood": fit.loglikelihood, "persistence": persistence, "seconds": seconds}), flush=True)
