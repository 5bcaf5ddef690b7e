"""The efficient frontier of a cvxpy portfolio, the same with a limit on holdings, and the weights along it.

The returns are made up: each asset follows the market and its sector, and has some noise of its own.
"""

import cvxpy as cp
import matplotlib.pyplot as plt
import numpy as np

import nondom

ASSETS, SECTORS, MONTHS = 10, 3, 120
MOST_HOLDINGS, LEAST_WEIGHT, MOST_WEIGHT = 3, 0.05, 0.4
TARGET = 0.08

random = np.random.default_rng(7)
betas = np.linspace(0.3, 1.5, ASSETS)
market = random.normal(0, 0.035, (MONTHS, 1))
sectors = random.normal(0, 0.02, (MONTHS, SECTORS))[:, np.arange(ASSETS) % SECTORS]
monthly = betas * market + sectors + random.normal(0, 0.04, (MONTHS, ASSETS))
mean, covariance = 0.02 + 0.06 * betas + random.normal(0, 0.01, ASSETS), 12 * np.cov(monthly.T)

w = cp.Variable(ASSETS, name="w")
variance, gain = cp.quad_form(w, covariance), mean @ w
objectives = {"variance": variance, "return": cp.Maximize(gain)}
problem = cp.Problem(cp.Minimize(variance), [cp.sum(w) == 1, w >= 0, w <= MOST_WEIGHT])
frontier = nondom.solve(problem, objectives)
choice = frontier.pick(where={"return": (TARGET, None)}, best="variance")
choice.load()
print(f"A return of {TARGET:.0%} needs a volatility of {variance.value**0.5:.2%}, in {np.sum(w.value > 1e-9)} assets.")

held = cp.Variable(ASSETS, boolean=True, name="held")
holdings = [w <= MOST_WEIGHT * held, w >= LEAST_WEIGHT * held, cp.sum(held) <= MOST_HOLDINGS]
few = cp.Problem(problem.objective, problem.constraints + holdings)
limited = nondom.solve(few, objectives)
limited.pick(where={"return": (TARGET, None)}, best="variance").load()
print(f"With at most {MOST_HOLDINGS} assets it needs {variance.value**0.5:.2%}.")

weights = frontier.evaluate(w, by="return")
print(weights.round(2).drop_duplicates().to_string())

figure, (left, right) = plt.subplots(1, 2, figsize=(11, 4), layout="constrained")
frontier.plot(left, label="any number of assets")
limited.plot(left, label=f"at most {MOST_HOLDINGS}")
left.legend()
left.locator_params(nbins=6)
frontier.plot(right, x="return", y="w")
right.legend(title="asset", loc="upper left", bbox_to_anchor=(1, 1))
figure.savefig("portfolio.png")
