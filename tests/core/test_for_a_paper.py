"""Choosing, scaling, labelling and describing a band."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import bootlab as bl
from bootlab.inference.description import REFERENCES
from bootlab.plots.labels import short_names
from oracles import within_monte_carlo_error

pytestmark = pytest.mark.filterwarnings("ignore::bootlab.BootlabWarning")
HICP = "Monthly, Annual rate of change, All-items HICP, "
COUNTRIES = ["Germany", "Greece", "Niger", "Nigeria", "France"]


@pytest.fixture(scope="module")
def us(quarterly):
    return bl.fit_var(quarterly, 4)


@pytest.fixture(scope="module")
def band(us):
    return bl.bands(
        us, horizon=8, level=(0.9, 0.68), normalization="A", cumulative="growth", n_resamples=199, rng=3
    )


def texts(figure):
    return [each.get_text() for each in figure.findobj(lambda artist: hasattr(artist, "get_text"))]


def test_several_levels_come_from_one_set_of_resamples(us, band):
    assert band.levels == [0.68, 0.9]
    for each in (*band.inner, band):
        alone = bl.bands(
            us, horizon=8, level=each.level, normalization="A", cumulative=[0], n_resamples=199, rng=3
        )
        assert_array_equal([each.lower, each.upper], [alone.lower, alone.upper])
    assert {"68% recommended interval", "90% recommended interval"} <= set(texts(band.plot()))
    assert_array_equal(band.to_frame().upper_68, band.inner[0].upper.ravel())


def test_select_keeps_every_array_and_label_in_step(band):
    cut = band.select(shocks="RATE", responses=["rate", "grow"])
    for ours, whole in ((cut, band), (cut.inner[0], band.inner[0])):
        for name in ("estimate", "lower", "upper", "least_squares"):
            assert_array_equal(getattr(ours, name), getattr(whole, name)[:, [2, 0]][:, :, [2]])
    assert [axes.get_title("left") for axes in cut.plot().axes] == [
        "rate to rate shock",
        "growth to rate shock",
    ]
    assert [axes.get_ylabel() for axes in cut.plot().axes] == ["response", "cumulative response"]


@pytest.mark.parametrize("factor", [0.25, np.float64(-0.25), -3])
def test_scaling_is_the_band_of_the_scaled_shock(us, factor):
    draws = bl.bootstrap(us, bl.Wild(), n_resamples=99, rng=1).irf(4, normalization="A")
    scaled, direct = (
        factor * draws.interval(),
        bl.Draws(factor * draws.estimate, factor * draws.replicates).interval(),
    )
    assert_allclose([scaled.lower, scaled.upper], [direct.lower, direct.upper])
    assert scaled.scale.size == factor and (-scaled / factor).scale.size == pytest.approx(-1)
    size = f"by {factor:g} on impact, not cumulative".replace("-", "−")
    assert all(size in text for text in (str(scaled), scaled.describe(), " ".join(texts(scaled.plot()))))
    assert set(scaled.to_frame().shock_size) == {factor}


def test_a_negative_factor_mirrors_an_unbounded_set():
    y = bl.designs.instrumented().simulate(251, rng=1)
    bands = (
        bl.bands(
            bl.identify_proxy(bl.fit_var(y), bl.Garch().simulate(250, rng=i)),
            normalization="A",
            n_resamples=99,
            rng=1,
        )
        for i in range(30)
    )
    band = next(each for each in bands if each.gap and np.isfinite(each.gap).any())
    for value in np.linspace(-5, 5, 21):
        assert_array_equal((band * -2).contains(-2 * value), band.contains(value))
    assert "Anderson-Rubin sets" in band.describe()


@pytest.mark.parametrize(
    ("action", "words"),
    [
        (lambda band: band * 0, "leaves no interval"),
        (lambda band: band / 0, "other than 0"),
        (lambda band: band * np.ones(3), "finite number"),
        (lambda band: band.select(shocks="oil"), "choose from 'growth'"),
        (lambda band: band.select(shocks=[]), "at least one shock"),
        (lambda band: band.select(responses=["rate", 2]), "only once"),
        (lambda band: bl.Draws(0, range(99)).interval().select(shocks=0), "no shocks"),
        (lambda band: bl.Draws(0, range(99)).interval([]), "between 0 and 1"),
        (lambda band: band.describe({"rate": "square"}), "choose one of"),
    ],
)
def test_bad_requests_name_their_fix(band, action, words):
    with pytest.raises(bl.InputError, match=words):
        action(band)


def test_least_squares_stands_beside_a_corrected_estimate_only(us, band):
    assert_allclose(band.least_squares, us.irf(8, normalization="A", cumulative="growth"))
    assert "least squares, uncorrected" in texts(band.plot()) and "least_squares" in str(band)
    corrected, plain = (
        bl.bootstrap(us, bl.IID(), n_resamples=39, bias_correct=it).irf(3) for it in (True, False)
    )
    assert_allclose(corrected.interval().least_squares, us.irf(3))
    assert plain.interval().least_squares is None


def test_the_default_interval_has_its_own_name_just_when_it_differs(us):
    for fit in (us, us.with_df_correction()):
        for statistic in (lambda boot: boot.irf(2), lambda boot: boot.coefs):
            draws = statistic(bl.bootstrap(fit, bl.IID(), n_resamples=39, rng=1))
            default, textbook = draws.interval(), draws.interval(method="percentile")
            assert (default.name == textbook.name) == np.array_equal(default.upper, textbook.upper)


def test_the_paragraph_is_true_and_its_seed_replays_the_band(quarterly):
    fit = bl.fit_var(quarterly, 2, trend="ct", seasonal=True, dummies=["2008Q4"])
    band = bl.bands(fit, horizon=2, joint="sup_t", n_resamples=199)
    paragraph = band.describe({"growth": "logdiff", "rate": "level"})
    for words in (
        "202 quarterly observations of growth, inflation and rate, from 1959Q2 to 2009Q3",
        "growth in log differences; rate in levels",
        "2 lags, a constant, a linear trend, seasonal dummies and a dummy (2008Q4)",
        "degrees of freedom", "Cholesky", "199 resamples",
        "GARCH(1,1)", "Kilian (1998). Small", "hold jointly",
        "1 standard deviation, not cumulative",
    ):  # fmt: skip
        assert words in paragraph
    seed = int(paragraph.partition("with seed ")[2].partition(",")[0])
    assert_array_equal(bl.bands(fit, horizon=2, joint="sup_t", n_resamples=199, rng=seed).upper, band.upper)


def test_every_scheme_and_identification_describes_itself_and_cites_known_sources(us):
    garch = bl.fit_garch(bl.Garch(0.1, 0.8).simulate(300, rng=1))
    svars = [
        bl.identify_garch(us),
        bl.identify_long_run(us),
        bl.identify_break(us, "1984Q1"),
        bl.identify_proxy(us, us.shocks[:, 0] + 1),
    ]
    bands = [
        bl.bootstrap(us, each.make(5), n_resamples=19).sigma.interval()
        for each in bl.named_schemes("var").values()
    ]
    bands += [bl.bootstrap(garch, bl.LikelihoodBlock(5), n_resamples=19).params.interval(method="hall")]
    bands += [bl.bands(svar, n_resamples=19) for svar in svars] + [bl.delta_method(us).irf(2).interval()]
    paragraphs = [band.describe() for band in bands]
    assert not [text for text in paragraphs if "the scheme" in text or "the rule" in text or "  " in text]
    for text in paragraphs:
        body, _, sources = text.partition("\n")
        assert body.count(" 19") + body.count(" 20") >= sources.count("\n") - 1
        assert all(f"{who}. " in sources for who in REFERENCES if who.replace("(", "")[:-1] in body)
    assert "Kilian (1998)" not in paragraphs[0] and "identified" not in paragraphs[0]
    assert "holds the GARCH parameters" in paragraphs[-5] and "at 1984Q1" in paragraphs[-3]


@pytest.mark.slow
def test_joint_recommended_bands_cover_whole_paths():
    target = bl.Target(horizon=6, joint="sup_t", options={"normalization": "A"})
    study = bl.CoverageStudy(
        bl.designs.bjt("G2"), 300, {"joint": bl.Method("recommended")}, target, n_resamples=299
    )
    assert within_monte_carlo_error(bl.run_study(study, 300, rng=1)["joint"].coverage, 0.9, 300)


@pytest.mark.parametrize(
    "names",
    [
        [HICP + country for country in COUNTRIES],
        [f"{HICP}{country}, index of all households" for country in COUNTRIES],
        [f"{HICP}{country} and its many outlying islands, {kind}" for country in COUNTRIES for kind in "AB"],
        ["x" * 40 + letter for letter in "abc"] + ["x" * 40, "rate"],
        [HICP, HICP + " ", HICP + ","],
    ],
)
def test_long_names_stay_short_and_distinct(names):
    short = list(short_names(names).values())
    assert len(set(short)) == len(names) and max(map(len, short)) <= 30


@pytest.mark.parametrize("seed", range(30))
def test_any_names_stay_distinct(seed):
    rng = np.random.default_rng(seed)
    names = {"".join(rng.choice(["a", "a" * 9, ", ", "…", "b "], rng.integers(1, 14))) for _ in range(12)}
    for most in (14, 30):
        short = short_names(names, most).values()
        assert len(set(short)) == len(names) and max(map(len, short)) <= most


def test_a_unique_part_of_a_name_picks_a_series_and_titles_its_panels(quarterly):
    table = quarterly.assign(d=quarterly.rate.shift(1) ** 2, e=quarterly.growth**2).set_axis(
        [HICP + each for each in COUNTRIES], axis=1
    )
    data = bl.prepare(table, series=["germany", "Niger", "Fran"], transforms={"Niger": "diff"})
    assert list(data) == [HICP + each for each in ("Germany", "Niger", "France")]
    assert_allclose(data.iloc[:, 1], quarterly.rate.diff()[1:])
    figure = bl.bands(bl.fit_var(data), n_resamples=19).select(shocks="France").plot()
    assert figure.axes[0].get_title("left") == "…Germany to …France shock"
    with pytest.raises(bl.InputError, match=r"'Nig' is part of .*Niger'.*Nigeria'; write more"):
        bl.prepare(table, series=["Nig"])
