import numpy as np
import pytest
from numpy.testing import assert_allclose

import bootlab as bl
from bootlab.studies.audit import fitted_process
from oracles import within_monte_carlo_error

pytestmark = pytest.mark.filterwarnings("ignore::bootlab.IdentificationWarning")


def test_the_audit_finds_the_coverage_of_the_true_process():
    process = bl.VarProcess([0.5], volatility=bl.Garch(0.15, 0.6))
    fit = bl.fit_var(process.simulate(6000, rng=1), 1)
    audit = bl.audit(fit, horizon=0, schemes={"iid": bl.IID()}, n_trials=300, n_resamples=39, rng=1)
    limit = bl.theory.asymptotic_coverage(process, 0, "iid").item()
    assert within_monte_carlo_error(audit.table.impact["iid"], limit, 300)
    assert "conditional on the fitted model" in audit.notes[0]


def test_widening_reaches_the_level_in_fresh_samples_of_the_fitted_model(fit):
    schemes, options = {"iid": bl.IID()}, {"n_resamples": 39}
    audit = bl.audit(fit, horizon=1, schemes=schemes, n_trials=400, rng=1, **options)
    study = bl.CoverageStudy(
        fitted_process(fit)[0], 200, schemes, bl.Target(horizon=1, method="hall"), record=True, **options
    )
    lower, _, upper = np.moveaxis(bl.run_study(study, 400, rng=2)["iid", "bounds"], 1, 0)
    covered = np.abs(fit.irf(1) - (lower + upper) / 2) <= audit.widening() * (upper - lower) / 2
    assert within_monte_carlo_error(covered.mean(axis=0)[:, 1], 0.9, 400, 400)
    assert_allclose(audit.calibrated(rng=1).width, audit.widening() * audit.band(rng=1).width)


def test_an_unreachable_level_is_reported(fit):
    audit = bl.audit(
        fit, horizon=0, schemes={"signs": bl.Wild("rademacher")}, n_trials=60, n_resamples=39, rng=1
    )
    assert np.isinf(audit.widening()[0, 0, 0])
    with pytest.warns(bl.ResampleWarning, match="cannot be reached"):
        audit.calibrated(rng=1)


@pytest.mark.parametrize("identify", [lambda fit: fit, bl.identify_garch])
def test_tables_hold_the_responses_asked_for(quarterly, identify):
    fit = identify(bl.fit_var(quarterly, 1))
    audit = bl.audit(
        fit,
        horizon=2,
        responses="rate",
        shocks=[0],
        cumulative=["rate"],
        block_lengths=[5, 9],
        n_trials=6,
        n_resamples=19,
        rng=1,
    )
    frame = audit.to_frame()
    assert set(zip(frame.response, frame.shock)) == {("rate", "growth")}
    assert list(audit.table.index[-2:]) == ["moving block 5", "moving block 9"]
    assert_allclose(frame.groupby("scheme", sort=False).coverage.mean(), audit.table.average)


@pytest.mark.filterwarnings("ignore::bootlab.StabilityWarning")
def test_an_unstable_fit_is_refused():
    with pytest.raises(bl.InputError, match="difference the trending series"):
        bl.audit(bl.fit_var(bl.VarProcess([1.05]).simulate(100, rng=1), 1))
