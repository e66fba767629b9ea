"""Each exercise worked again from its wording: by hand, by a peer, or by a plain simulation.

bootlab only supplies what a question takes as given, so that a wrong key cannot confirm itself.
"""

import numpy as np
from scipy import optimize, signal, stats

from bootlab import Garch, fit_var, identify_garch, load_data


def garch(alpha, beta, noise, burn):
    """Columns of unit variance, from normal noise."""
    shocks, variance = np.empty_like(noise), np.ones(noise.shape[1:])
    for t, draw in enumerate(noise):
        shocks[t] = np.sqrt(variance) * draw
        variance = 1 - alpha - beta + alpha * shocks[t] ** 2 + beta * variance
    return shocks[burn:]


def variance_of_mean_square(alpha, beta, n):
    """n × Var(σ̂²), from the kurtosis and autocorrelations in Bollerslev (1986)."""
    root = alpha + beta
    kurtosis = 3 * (1 - root**2) / (1 - root**2 - 2 * alpha**2)
    first = alpha * (1 - alpha * beta - beta**2) / (1 - 2 * alpha * beta - beta**2)
    lags = np.arange(1, min(n, 10_000))
    return (kurtosis - 1) * (1 + 2 * np.sum((1 - lags / n) * first * root ** (lags - 1)))


def slope_and_error(y):
    """Least squares down the rows, with the classical error and the residuals."""
    x, y = y[:-1] - y[:-1].mean(axis=0), y[1:] - y[1:].mean(axis=0)
    slope = (x * y).sum(axis=0) / (x**2).sum(axis=0)
    residuals = y - slope * x
    return slope, np.sqrt((residuals**2).mean(axis=0) / (x**2).sum(axis=0)), residuals


def wild_spread():
    shocks = Garch(0.15, 0.75).simulate(400, rng=2)
    return np.sqrt(2 * np.sum((shocks - shocks.mean()) ** 4)) / 400


def block_bootstrap_t_coverage(n_samples=3000, n=500, length=25):
    rng, hits = np.random.default_rng(1), []
    for squares in garch(0.05, 0.94, rng.standard_normal((n + 1000, n_samples)), 1000).T ** 2:
        blocks = np.convolve(squares, np.ones(length) / length, "valid")
        t = (squares.mean() - 1) / (blocks.std() * np.sqrt(length / n))
        drawn = rng.choice(blocks, (199, n // length))
        stars = (drawn.mean(axis=1) - blocks.mean()) / (drawn.std(axis=1) * np.sqrt(length / n))
        hits.append(abs(t) <= np.sort(np.abs(stars))[179])
    return np.mean(hits)


def var_fit(y, lags):
    """Slopes as (K, p K), and residuals."""
    x = np.column_stack([*(y[lags - i : len(y) - i] for i in range(1, lags + 1)), np.ones(len(y) - lags)])
    coefs = np.linalg.lstsq(x, y[lags:], rcond=None)[0]
    return coefs[:-1].T, y[lags:] - x @ coefs


def loss_at_20_degrees():
    """From the fitted shocks, which the question takes as given, with each GARCH maximised anew by SciPy."""

    def loglik(shocks):
        def minus(parameters):
            alpha, beta = parameters[0] * parameters[1], parameters[0] * (1 - parameters[1])
            drive = np.r_[1, 1 - alpha - beta + alpha * shocks[:-1] ** 2]
            variance = signal.lfilter([1], [1, -beta], drive)
            return 0.5 * np.sum(np.log(variance) + shocks**2 / variance)

        return -optimize.minimize(minus, [0.95, 0.2], bounds=[(0, 0.9999), (0, 1)], method="Nelder-Mead").fun

    svar = identify_garch(fit_var(load_data("us_monthly"), lags=6))
    turned = svar.rotate(svar.angle_to(svar.var.impact) + np.radians(20))
    return sum(map(loglik, svar.shocks.T)) - sum(map(loglik, turned.shocks.T))


def signs_coverage(n_samples=2000, n=250):
    rng, slopes, impact = np.random.default_rng(1), np.array([[0.2, 0], [0.5, 0.5]]), [[1, -0.5], [0.5, 1]]
    shocks = garch(0.05, 0.9, rng.standard_normal((n + 300, n_samples, 2)), 250)

    def run(coefs, errors, start):
        rows = [np.broadcast_to(start, errors.shape[1:])]
        for error in errors:
            rows.append(rows[-1] @ coefs.T + error)
        return np.array(rows)

    def responses(y, z):
        """For (date, path, variable) series, each with its instrument."""
        x, y = (np.moveaxis(part - part.mean(axis=0), 0, -1) for part in (y[:-1], y[1:]))
        coefs = y @ x.mT @ np.linalg.inv(x @ x.mT)
        moments = (y - coefs @ x) @ z.T[:, :, None]
        return (coefs @ coefs @ moments)[:, 1, 0] / moments[:, 0, 0]

    truth, hits = (slopes @ slopes @ [1, 0.5])[1], []
    for y, first in zip(
        run(slopes, shocks @ np.transpose(impact), 0.0)[50:].swapaxes(0, 1), shocks[50:, :, 0].T
    ):
        z, (coefs, residuals) = 0.5 * first + rng.standard_normal(n), var_fit(y, 1)
        signs = rng.choice([-1, 1], (n, 59))
        paths = run(coefs, residuals[:, None] * signs[:, :, None], y[0])
        draws = np.sort(responses(paths, z[:, None] * signs))
        hits.append(draws[2] <= truth <= draws[-3])
    return np.mean(hits)


def sieve_covariance(n_samples=500, n=400):
    """The bootstrap aims at the long-run covariance of the Yule-Walker VAR(4) that it fits."""
    rng, found = np.random.default_rng(1), []
    for _ in range(n_samples):
        noise = rng.multivariate_normal([0, 0], [[1, 0.2], [0.2, 1]], n + 1)
        y = noise[1:] + noise[:-1] @ np.array([[0.5, 0.9], [0, 0.5]]).T
        slopes, residuals = var_fit(
            np.pad(y - y.mean(axis=0), ((4, 4), (0, 0))), 4
        )  # padding gives Yule-Walker
        total = np.linalg.inv(np.eye(2) - slopes.reshape(2, 4, 2).sum(axis=1))
        found.append((total @ np.cov(residuals[4:-4].T) @ total.T)[0, 1])
    return np.median(found)


def bic_lags():
    from statsmodels.tsa.api import VAR

    return VAR(load_data("us_monthly").to_numpy()).select_order(12).bic


def us_levels():
    from statsmodels.datasets import macrodata

    return macrodata.load_pandas().data[["realinv", "cpi"]].to_numpy()[-80:]


def aic_lags_with_dummies():
    from statsmodels.tsa.api import VAR

    return VAR(np.diff(np.log(us_levels()), axis=0), exog=np.eye(79)[:, 75:77]).select_order(8).aic


def robust_t():
    y = load_data("stocks_daily").sp500.to_numpy()
    slope, _, residuals = slope_and_error(y)
    x = y[:-1] - y[:-1].mean()
    return slope / (np.sqrt(np.sum((x * residuals) ** 2)) / np.sum(x**2))


NORMAL_POINT = stats.norm.ppf(0.95)
ANSWERS = {
    "basics 1": lambda: 2.2,  # 0.05 + 1.35 + 0.8
    "basics 2": lambda: 100,  # a tenth of the 1,000 gaps lies below it
    "basics 3": lambda: 0.5 * (0.6**4 - 0.5**4) / (0.6 - 0.5),
    "resampling 1": lambda: 1 - np.exp(-1),
    "resampling 2": lambda: (
        sum(start == 0 for start in range(91)) / sum(40 < start <= 50 for start in range(91))
    ),
    "resampling 3": wild_spread,
    "ar_slope 1": lambda: 5**0.5,
    "ar_slope 2": lambda: 0.72,  # Gonçalves and Kilian publish this
    "ar_slope 3": robust_t,
    "variance 1": lambda: optimize.brentq(
        lambda root: 3 * 0.04 + 0.4 * (root - 0.2) + (root - 0.2) ** 2 - 1, 0, 1
    ),
    "variance 2": lambda: 2 / (variance_of_mean_square(0.05, 0.94, 500) / 500),
    "variance 3": lambda: 3 * (2 - 1),  # E u⁴ × (E η⁴ − 1), and Mammen's fourth moment is 2
    "impulse_responses 1": lambda: stats.chi2.cdf(NORMAL_POINT**2 / 4, 1),
    "impulse_responses 2": lambda: stats.chi2.cdf(
        NORMAL_POINT**2 * variance_of_mean_square(0.05, 0.94, 1) / variance_of_mean_square(0.05, 0.94, 1e12),
        1,
    ),
    "impulse_responses 3": lambda: 109 / 110,
    "edgeworth 1": lambda: 1 - 0.0746,  # the mirror image of exponential data's P(t ≤ −1.645), by Hall's term
    "edgeworth 2": lambda: 480,  # a quarter of the error takes 16 times the data
    "edgeworth 3": block_bootstrap_t_coverage,
    "identification 1": lambda: 9 - 6,
    "identification 2": loss_at_20_degrees,
    "identification 3": lambda: 2,  # the last shock is whatever the others leave
    "instruments 1": lambda: 0.5,
    "instruments 2": lambda: next(n for n in range(3, 999) if 0.031 / (0.969 / (n - 2)) >= 10),
    "instruments 3": signs_coverage,
    "spectrum 1": lambda: 1.25 + 2 * 0.5,  # γ(0) + 2 γ(1)
    "spectrum 2": lambda: 1.25 * (1 + 2 * sum(0.4**lag for lag in range(1, 99))),
    "spectrum 3": sieve_covariance,
    "projections 1": lambda: signal.lfilter([1, 0, 0, 0, 0, 0, 0.25], [1, -0.7], np.eye(7)[0])[6],
    "projections 2": lambda: np.exp(24 * np.log(0.98)),
    "projections 3": lambda: np.argmax(
        signal.lfilter([0] * 6 + [0.25], [1, -0.7], np.eye(19)[0])
    ),  # the miss
    "forecasts 1": lambda: -stats.norm(0, 2.5**0.5).ppf(0.01),  # 0.05 + 1.6 + 0.85
    "forecasts 2": lambda: signal.lfilter([1], [1, -0.95], [2.5] + [0.05] * 10)[-1],
    "forecasts 3": lambda: stats.chi2.cdf((NORMAL_POINT / 1.5) ** 2, 1),
    "recommended 1": lambda: 1 + 19 / 101,
    "recommended 2": lambda: 0.74 - (0.70 - 0.74),
    "recommended 3": lambda: np.exp(np.log(0.9) - np.log(0.6)),
    "capstone 1": lambda: max(abs(np.linalg.eigvals(var_fit(np.log(us_levels()), 1)[0]))),
    "capstone 2": aic_lags_with_dummies,
    "capstone 3": lambda: 2 * stats.binom(400, 0.85).std() / 400,
    "your_data 1": lambda: 0.04 - 0.04**2 / 2 + 0.04**3 / 3,
    "your_data 2": bic_lags,
    "your_data 3": lambda: 0.9 / 0.4,
}
