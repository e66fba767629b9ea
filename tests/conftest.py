import os

# The tests run side by side, so each keeps to one core.
for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "BOOTLAB_CORES"):
    os.environ.setdefault(name, "1")

# No test may leave results in the user's store. Those that need a store have their own, or `course_store`.
os.environ["BOOTLAB_STORE"] = "off"

from pathlib import Path  # noqa: E402

import pytest  # noqa: E402

import bootlab as bl  # noqa: E402


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    # The tours' steps are simulated first, so that the browser finds them in the store instead of waiting.
    turns = {"test_tours": 0, "test_course": 2, "test_site": 2}
    items.sort(key=lambda item: turns.get(item.path.stem, 1 if item.path.parent.name == "browser" else 3))
    for item in items:
        if "browser" in item.fixturenames:
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session")
def course_store(tmp_path_factory):
    """A store for the tests of tours and pages, which would otherwise each simulate the same steps."""
    folder = tmp_path_factory.getbasetemp()
    folder = folder.parent if os.environ.get("PYTEST_XDIST_WORKER") else folder
    return os.environ.get("BOOTLAB_TEST_STORE") or str(folder / "course-store")


@pytest.fixture(scope="session")
def shared_data():
    folder = Path(__file__).parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("third-party data are not shipped; this test needs them in ../shared/data")
    return folder


@pytest.fixture(scope="session")
def quarterly():
    return bl.load_data("us_quarterly")


@pytest.fixture(scope="session")
def fit():
    return bl.fit_var(bl.designs.bjt("G2").simulate(202, rng=1), lags=2)


@pytest.fixture(scope="session")
def levels():
    """Log US output and consumption: near unit roots, with drift."""
    from statsmodels.datasets import macrodata

    return macrodata.load_pandas().data[["realgdp", "realcons"]].transform("log")
