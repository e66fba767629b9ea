"""Every scheme, with every function that takes one, works or is refused in words."""

import numpy as np
import pytest

import bootlab as bl
from oracles import within_monte_carlo_error

pytestmark = pytest.mark.filterwarnings("ignore::bootlab.BootlabWarning")

PROCESS = bl.designs.instrumented(bl.Garch(0.2, 0.6))
Y, FEW = PROCESS.simulate(150, rng=1), {"n_resamples": 19, "rng": 1}
FIT = bl.fit_var(Y)
SCHEMES = {name: entry.make(5) for name, entry in bl.named_schemes().items()}
NO_SCHEMES = {"a name": "wild", "a class": bl.IID, "a process": bl.Garch(), "a fit": FIT}


def responses(identify):
    return lambda scheme: bl.bootstrap(identify(FIT), scheme, **FEW).irf(1).replicates


def trial(study, name):
    return bl.run_study(study, 1, rng=1)[name]


# Each call, and the model whose schemes it takes.
CALLS = {
    "bootstrap": (responses(lambda fit: fit), "var"),
    "long run": (responses(bl.identify_long_run), "var"),
    "by GARCH": (responses(bl.identify_garch), "svar"),
    "break": (responses(lambda fit: bl.identify_break(fit, 75)), "residuals"),
    "proxy": (responses(lambda fit: bl.identify_proxy(fit, PROCESS.shocks_in(Y)[:, 0])), "residuals"),
    "GARCH": (lambda s: bl.bootstrap(bl.fit_garch(Y[:, 0]), s, **FEW).params.replicates, "garch"),
    "resample": (lambda s: bl.resample(Y, s, **FEW), "series"),
    "statistic": (lambda s: bl.bootstrap_statistic(Y, "cospectrum", s, **FEW).interval().width, "series"),
    "granger": (lambda s: bl.granger_test(FIT, 0, scheme=s, **FEW).p_value, "var"),
    "instantaneous": (lambda s: bl.instantaneous_test(FIT, 0, scheme=s, **FEW).p_value, "var"),
    "audit": (lambda s: bl.audit(FIT, horizon=1, schemes={"s": s}, n_trials=1, **FEW).table.average, "var"),
    "coverage": (lambda s: trial(bl.CoverageStudy(PROCESS, 99, {0: s}, n_resamples=19), 0).width[1], "var"),
    "QMLE": (
        lambda s: trial(bl.studies.QmleStudy(bl.designs.ci(), 300, s, n_resamples=19), "below"),
        "garch",
    ),
    "mean": (lambda s: trial(bl.studies.LongRunStudy(PROCESS, 99, {0: s}, n_resamples=19), 0), "series"),
}


@pytest.mark.parametrize("call", CALLS)
def test_each_scheme_works_or_is_refused(call):
    run, model = CALLS[call]
    for name, scheme in (SCHEMES | NO_SCHEMES).items():
        misjudges_a_covariance = hasattr(scheme, "multiplier") or hasattr(scheme, "shocks")
        if name in bl.named_schemes(model) and not (call == "instantaneous" and misjudges_a_covariance):
            assert np.isfinite(run(scheme)).all(), name
        else:
            with pytest.raises(bl.InputError, match=r"cannot resample|is a class|scheme cannot mimic"):
                run(scheme)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["garch_recursive", "garch_residual", "parametric"])
def test_the_granger_test_has_size_and_power_with_garch_schemes(name):
    def rejections(effect, n_trials):
        process = bl.VarProcess([[[0.5, 0.2], [effect, 0.5]]], volatility=bl.Garch(0.15, 0.7))

        def study(rng):
            fit = bl.fit_var(process.simulate(250, rng=rng))
            return {"p": bl.granger_test(fit, 0, scheme=SCHEMES[name], n_resamples=39, rng=rng).p_value}

        return np.mean(bl.run_study(study, n_trials, rng=1)["p"] <= 0.1)

    assert within_monte_carlo_error(rejections(0, 800), 0.1, 800)
    assert rejections(0.3, 40) > 0.8
