"""The one-factor t copula in NumPyro, by mean-field variational Bayes from the same priors and a start from the data.

JAX has no t quantile, so it is interpolated in a table from SciPy. That is far quicker than inverting the
incomplete beta function, and it has derivatives.
"""

import json
import os
import sys
import time

import jax
import jax.numpy as jnp
import numpy as np
import numpyro
from jax.scipy.ndimage import map_coordinates
from jax.scipy.special import gammaln
from numpyro import distributions
from numpyro.infer import SVI, Trace_ELBO, autoguide, init_to_value
from scipy import stats

REACH, SCORES, SHAPES = 8.0, 513, 65
BATCH, MOST_STEPS, SETTLED = 100, 5000, 1e-5


def quantile_table() -> jax.Array:
    scores = np.linspace(-REACH, REACH, SCORES)
    nus = 2 * 25 ** np.linspace(0, 1, SHAPES)
    return jnp.asarray(np.sign(scores) * stats.t.isf(stats.norm.sf(np.abs(scores)), nus[:, None]))


def model(scores: jax.Array, table: jax.Array) -> None:
    dates, firms = scores.shape
    tau = numpyro.sample("tau", distributions.Uniform(-0.9, 0.9).expand([firms]).to_event())
    shape = numpyro.sample("shape", distributions.Uniform().expand([firms]).to_event())
    factor = numpyro.sample("factor", distributions.Normal().expand([dates]).to_event())
    rho, nu = jnp.sin(jnp.pi * tau / 2), 2 * 25**shape

    def quantile(z: jax.Array) -> jax.Array:
        places = jnp.broadcast_arrays(shape * (SHAPES - 1), (z + REACH) * (SCORES - 1) / (2 * REACH))
        return map_coordinates(table, places, order=1, mode="nearest")

    x, y = quantile(scores), quantile(factor[:, None])
    constant = jnp.log(nu / 2) + 2 * (gammaln(nu / 2) - gammaln((nu + 1) / 2)) - jnp.log1p(-(rho**2)) / 2
    margins = (nu + 1) / 2 * (jnp.log1p(x**2 / nu) + jnp.log1p(y**2 / nu))
    joint = (nu + 2) / 2 * jnp.log1p(((x - rho * y) ** 2 / (1 - rho**2) + y**2) / nu)
    numpyro.factor("links", jnp.sum(constant + margins - joint))


def fitted(rows: np.ndarray) -> dict[str, object]:
    """Only the steps are timed: not the table, the start or the compiling."""
    scores = stats.norm.ppf(rows)
    factor = stats.norm.ppf(stats.rankdata(scores.mean(axis=1)) / (len(rows) + 1))
    tau = 2 / np.pi * np.arcsin(np.corrcoef(factor, scores.T)[0, 1:])
    start = {"tau": tau, "shape": np.full_like(tau, 0.35), "factor": factor}
    guide = autoguide.AutoNormal(model, init_loc_fn=init_to_value(values=start))
    svi = SVI(model, guide, numpyro.optim.Adam(lambda step: 0.03 / (1 + step / BATCH)), Trace_ELBO())
    data = (jnp.asarray(scores), quantile_table())
    batch = jax.jit(lambda state: jax.lax.scan(lambda s, _: svi.update(s, *data), state, None, BATCH))
    state, before, steps = svi.init(jax.random.key(1), *data), np.inf, 0
    jax.block_until_ready(batch(state))
    began = time.perf_counter()
    while steps < MOST_STEPS:
        state, losses = batch(state)
        steps += BATCH
        if before - losses.mean() < SETTLED * rows.size:
            break
        before = losses.mean()
    seconds = time.perf_counter() - began
    return {"seconds": seconds, "steps": steps, "taus": guide.median(svi.get_params(state))["tau"].tolist()}


if __name__ == "__main__":
    # XLA takes a thread for each core that it may run on.
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    numpyro.enable_x64()
    json.dump(fitted(np.array(json.load(sys.stdin)["rows"])), sys.stdout)
