"""Fits each series with arch, and says where its estimate lies. Run by garch-likelihoods.mjs."""

import json
import sys

import numpy as np
from garch_peer import fitted


def described(case: dict) -> dict:
    fit = fitted(case)
    p = fit.params.copy()
    persistence = p["alpha[1]"] + p.get("gamma[1]", 0) / 2 + p["beta[1]"]
    variance = np.var(case["values"], ddof=1)
    # SLSQP meets its constraints only to a tolerance, so the estimate is also judged after a move back inside them.
    if "gamma[1]" in p:
        p["gamma[1]"] = max(p["gamma[1]"], -p["alpha[1]"])
    weights = p.index.str.match("alpha|gamma|beta")
    p[weights] /= max(1, p["alpha[1]"] + p.get("gamma[1]", 0) / 2 + p["beta[1]"])
    # fix() takes no backcast, and would work out its own.
    fit.model.volatility.backcast = lambda _: case["options"]["startingVariance"]
    figures = {
        "logLikelihood": fit.loglikelihood,
        "insideBounds": fit.model.fix(p).loglikelihood,
        "persistence": persistence,
        "leastVariance": np.nanmin(fit.conditional_volatility) ** 2 / variance,
    }
    return {name: value if np.isfinite(value) else None for name, value in figures.items()}


json.dump([described(case) for case in json.load(sys.stdin)], sys.stdout)
