"""The private parts of other libraries that the core leans on. If one fails, that library has changed."""

import os
import re
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import numba
import pytest
from numpy.testing import assert_allclose

import bootlab as bl
from bootlab._compiled.dots import four
from bootlab.studies.executors import count_workers

CORE = Path(bl.__file__).parent


@pytest.mark.parametrize(
    ("use", "file"),
    [
        (r"import numba|from numba", "_compiled/compiler.py"),
        (r"_max_workers|\"_client\"", "studies/executors.py"),
        (r"distributed\.(batched|client)", "studies/cluster.py"),
        (r"\.csv\.gz|macrodata\.csv", "data/builtin.py"),
        (r"python_calamine", "files/open_workbook.py"),
        (r"cell limit", "files/workbooks.py"),
        (r"_getframe", "errors.py"),
        (r"\"ipykernel\"", "_progress_bar.py"),
    ],
)
def test_each_use_stands_in_one_file(use, file):
    users = [path for path in CORE.rglob("*.py") if re.search(use, path.read_text("utf-8"))]
    assert users == [CORE / file]


def test_numba_has_its_config_cache_path_and_names_of_cache_files():
    assert isinstance(numba.config.CACHE_DIR, str) and not numba.config.DISABLE_JIT
    assert four(0, 2) == (0, 1, 1, 1)
    assert {file.suffix for file in Path(four.stats.cache_path).glob("dots.four-*.nb[ci]")} == {
        ".nbc",
        ".nbi",
    }


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_the_standard_pools_have_max_workers(pool):
    with pool(37) as executor:
        assert count_workers(executor) == 37


@pytest.mark.slow
def test_dasks_executor_has_a_client_and_its_loggers_their_names():
    import distributed.batched
    import distributed.client

    options = {
        "processes": False,
        "protocol": "tcp://",
        "n_workers": 1,
        "threads_per_worker": 37,
        "host": "127.0.0.1",
    }
    with distributed.Client(dashboard_address="127.0.0.1:0", **options) as client:
        assert count_workers(client.get_executor()) == 37
    assert distributed.batched.logger.name == "distributed.batched"
    assert distributed.client.logger.name == "distributed.client"


@pytest.mark.parametrize("name", ["us_quarterly", "us_monthly", "stocks_monthly", "stocks_daily"])
def test_arch_and_statsmodels_keep_their_data_files_in_place(name):
    assert len(bl.load_data(name)) > 200


@pytest.mark.slow
def test_the_core_gives_the_same_numbers_with_numba_turned_off():
    code = """
import warnings, bootlab as bl
warnings.simplefilter("ignore", bl.BootlabWarning)
y, few = bl.designs.bjt("G4").simulate(60, rng=1), {"n_resamples": 19, "rng": 1}
fit = bl.fit_var(y, 2)
found = [
    bl.bands(fit, horizon=2, **few).upper[2, 1, 0],
    bl.bootstrap(fit, bl.Pairwise(), **few).coefs.interval(method="equal_t").upper.sum(),
    bl.delta_method(bl.fit_var(y, 12)).irf(1).std_error.sum(),
    bl.fit_garch(y[:, 0]).loglik,
    bl.resample(y, bl.Markov(), **few).std(),
    bl.resample(y, bl.Hybrid(), **few).std(),
]
print(*found)
"""
    compiled, plain = (
        subprocess.check_output([sys.executable, "-c", code], env=os.environ | {"NUMBA_DISABLE_JIT": off})
        for off in "01"
    )
    assert_allclose([*map(float, plain.split())], [*map(float, compiled.split())], rtol=1e-5)
