import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, stats

import bootlab as bl
from bootlab.theory import Edgeworth
from bootlab.theory.garch_moments import _even_moment
from oracles import within_monte_carlo_error


@pytest.mark.parametrize(("name", "cells"), [("bjt-table1", 30), ("bjt-table2", 60)])
def test_closed_form_tables_agree_to_the_printed_digits(name, cells):
    assert bl.studies.reproduce(name).agrees.sum() == cells


def test_the_exact_variance_is_the_finite_sum_and_matches_simulation():
    garch, lags = bl.Garch(0.1, 0.7, omega=0.5), np.arange(1, 60)
    gamma = bl.theory.squares_autocovariance(garch, np.arange(60))
    assert bl.theory.true_variance(garch, 60) == pytest.approx(
        gamma[0] + 2 * np.sum((1 - lags / 60) * gamma[1:])
    )
    errors = 60 * ((garch.simulate(198_000, rng=1) ** 2).reshape(-1, 60).mean(axis=1) - garch.variance) ** 2
    assert abs(errors.mean() - bl.theory.true_variance(garch, 60)) < 4 * errors.std() / np.sqrt(len(errors))


def test_the_block_bootstrap_aims_where_theory_says():
    garch = bl.Garch(0.05, 0.8)
    found = bl.run_study(bl.studies.VarianceSweep([(garch, 1000, 5), (garch, 1000, 50)]), 1000, rng=1)[
        "moving_block"
    ]
    assert (
        np.abs(found.mean(axis=0) - bl.theory.block_variance(garch, [5, 50], 1000))
        < 4 * found.std(axis=0) / np.sqrt(1000)
    ).all()


@pytest.mark.parametrize(
    "garch",
    [
        bl.Garch(0.9, 0),
        bl.Garch(0.2, 0.79),
        bl.Garch(0.3, 0.6, innovations=bl.StudentT(5)),
        bl.Garch(innovations=bl.StudentT(4)),
    ],
)
def test_without_a_fourth_moment_variances_are_infinite(garch):
    theory = bl.theory
    values = [
        theory.true_variance(garch),
        theory.true_variance(garch, 500),
        theory.wild_variance(garch),
        theory.block_variance(garch, 5, 500),
    ]
    assert values == [np.inf] * 4
    assert theory.highest_moment(garch) == 2
    with pytest.raises(bl.InputError, match="no fourth moment"):
        theory.asymptotic_coverage(bl.designs.bjt(garch), 2, "wild")


def test_higher_moments():
    assert _even_moment(bl.StudentT(9), 3) == pytest.approx(stats.t(9, scale=np.sqrt(7 / 9)).moment(6))
    assert _even_moment(bl.SkewedChi2(4), 3) == pytest.approx(stats.chi2(4, loc=-4).moment(6) / 8**3)
    # An ARCH(1) has an eighth moment exactly when 105 α⁴ < 1.
    assert [bl.theory.highest_moment(bl.Garch(alpha, 0)) for alpha in (0.31, 0.315)] == [8, 6]


def test_the_limiting_covariance_of_an_ar_slope():
    slopes, _ = bl.theory.limiting_covariances(bl.VarProcess([0.0], volatility=bl.Garch(0.5, 0)))
    assert slopes.item() == pytest.approx(5)
    assert bl.theory.limiting_covariances(bl.VarProcess([0.6]))[0].item() == pytest.approx(1 - 0.6**2)


@pytest.mark.slow
def test_simulated_coverage_reaches_its_asymptotic_value_at_every_horizon():
    process, methods = (
        bl.designs.bjt(bl.Garch(0.2, 0.4)),
        {"iid": bl.IID(), "wild": bl.Wild(), "pairwise": bl.Pairwise()},
    )
    tally = bl.run_study(
        bl.CoverageStudy(process, 2000, methods, bl.Target(horizon=4, method="hall"), n_resamples=99),
        300,
        rng=1,
    )
    for name in methods:
        assert within_monte_carlo_error(
            tally[name].coverage[:, 1], bl.theory.asymptotic_coverage(process, 4, name)[:, 1], 300
        )


def test_exact_edgeworth_terms_match_hall_and_simulation():
    expansion = Edgeworth.of_mean(80, 2, 6)
    assert_allclose([expansion.cdf(-1.645, terms=1), expansion.cdf(-1.645)], [0.0746, 0.0825], atol=5e-5)
    x = np.random.default_rng(1).exponential(size=(40_000, 80))
    t = (x.mean(axis=1) - 1) / np.sqrt(x.var(axis=1) / 80)
    assert within_monte_carlo_error(np.mean(t <= -1.645), expansion.cdf(-1.645), len(t))
    student = stats.t(49).cdf(1.5 * np.sqrt(49 / 50))
    assert Edgeworth.of_mean(50, 0, 0).cdf(1.5) == pytest.approx(student, abs=1 / 50**2)


def test_cornish_fisher_inverts_to_the_next_order():
    errors = [abs((e := Edgeworth.of_mean(n, 2, 6)).cdf(e.quantile(0.05)) - 0.05) for n in (1_000, 100_000)]
    assert errors[0] / errors[1] == pytest.approx(100**1.5, rel=0.2)


def test_an_expansion_from_cumulants_has_them():
    expansion = Edgeworth.of_cumulants(0.2, 1.3, -0.4, 0.5)
    moments = [
        integrate.quad(lambda x, k=k: ((x - 0.2) / 1.3) ** k * expansion.pdf(x), -20, 20)[0] for k in range(5)
    ]
    assert_allclose(moments, [1, 0, 1, -0.4, 3.5], atol=1e-7)
    assert not expansion.breaks_down
    assert Edgeworth.of_cumulants(0, 1, -8, 200).breaks_down


def test_moment_orders():
    assert bl.theory.required_moments(2) == (48, 70, 80)
    assert bl.theory.required_moments(3, block_rate=0.2, gain=0.05) == pytest.approx((70, 96, 360))


def test_the_variance_statistic_gives_the_checked_coverages():
    tally = bl.run_study(bl.studies.VarianceStudy(bl.Garch(0.05, 0.90), 500, 25), 2000, rng=1)
    assert within_monte_carlo_error(bl.studies.t_coverage(tally, 0.9, method="normal")[0], 0.75, 2000)
    assert within_monte_carlo_error(bl.studies.t_coverage(tally, 0.9)[0], 0.79, 2000)
    assert within_monte_carlo_error(Edgeworth.of_sample(tally["t"]).coverage(0.9), 0.74, 2000)


@pytest.mark.parametrize("kind", ["symmetric", "equal_tailed", "one_sided"])
def test_the_bootstrap_t_of_a_normal_mean_covers(kind):
    tally = bl.run_study(bl.studies.MeanStudy(bl.Normal(), 30, n_resamples=19), 3000, rng=1)
    assert within_monte_carlo_error(
        bl.studies.t_coverage(tally, [0.5, 0.9], kind=kind)[0], np.array([0.5, 0.9]), 3000
    )


def test_the_qmle_expansion_breaks_down_in_short_samples():
    tally = bl.run_study(
        bl.studies.QmleStudy(bl.designs.ci(), 300, None, parameter="beta", n_resamples=0), 600, rng=1
    )
    assert Edgeworth.of_sample(tally["t"]).breaks_down
    assert tally["boundary"].mean() > 0.03
