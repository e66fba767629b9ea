import os

import pytest
from playwright.sync_api import expect

import harness

expect.set_options(timeout=1000 * harness.PATIENCE)


@pytest.fixture(scope="module", autouse=True)
def one_store(course_store):
    """Or every visit would simulate the same opening picture again, beside the browser."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("BOOTLAB_STORE", course_store)
        patch.setenv("BOOTLAB_PREPARE", "0")
        yield


@pytest.fixture(scope="module")
def browser():
    if harness.CHROMIUM is None:
        if os.environ.get("CI"):
            pytest.fail("CI must run the browser tests, but there is no Chromium on PATH")
        pytest.skip("the browser tests need Chromium on PATH")
    with harness.chromium() as launched:
        yield launched


@pytest.fixture(scope="module")
def server(browser):
    with harness.serving() as started:
        yield started
