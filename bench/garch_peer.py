"""arch's fit of each series with its default search and standard errors, timed over several passes."""

import json
import sys
import time
import warnings

import numpy as np
from arch import arch_model
from arch.univariate.base import ARCHModelResult

LAWS = {"normal": "normal", "t": "t", "skew-t": "skewt"}

warnings.simplefilter("ignore")


def fitted(case: dict) -> ARCHModelResult:
    options = case["options"]
    model = arch_model(
        np.array(case["values"]),
        mean="AR",
        lags=options["ar"],
        o=int(options["asymmetric"]),
        dist=LAWS[options["innovations"]],
        rescale=False,
    )
    return model.fit(disp="off", show_warning=False, backcast=options["startingVariance"])


def one_pass(cases: list[dict]) -> tuple[float, list[float]]:
    start = time.perf_counter()
    fits = [fitted(case) for case in cases]
    for fit in fits:
        _ = fit.std_err  # arch computes these on demand, and fitGarch always does.
    return time.perf_counter() - start, [fit.loglikelihood for fit in fits]


if __name__ == "__main__":
    task = json.load(sys.stdin)
    first, likelihoods = one_pass(task["cases"])
    seconds = np.median([one_pass(task["cases"])[0] for _ in range(task["runs"])])
    json.dump({"first": first, "seconds": seconds, "logLikelihoods": likelihoods}, sys.stdout)
