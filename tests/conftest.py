import os
import shutil

import pytest
from hypothesis import HealthCheck, Phase, settings

from cpsat_tt.local import library

settings.register_profile(
    "quick",
    max_examples=40,
    derandomize=True,
    database=None,
    deadline=None,
    phases=[Phase.explicit, Phase.generate],  # most draw only a seed, which it is slow and useless to shrink
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("thorough", settings.get_profile("quick"), max_examples=1000, derandomize=False)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


def pytest_configure(config):
    """These are true of many small or random samples."""
    for words in "no curriculum has", "measures? nothing", "nothing is measured", "electives (overlap|do not count)":
        config.addinivalue_line("filterwarnings", f"ignore:.*{words}")
    config.addinivalue_line("filterwarnings", "ignore:.*(come twice running|is outside the term, so nothing is taught)")


@pytest.fixture(scope="module")
def browser():
    program = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    if program is None:
        pytest.skip("no Chromium on the PATH; install it, or name it in CHROMIUM")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=["--disable-quic", "--disable-gpu"])


@pytest.fixture
def page(browser):
    """A tab, in which any error of a script fails the test."""
    context, errors = browser.new_context(viewport={"width": 1280, "height": 1000}), []
    context.on("weberror", lambda error: errors.append(error.error))
    yield context.new_page()
    context.close()
    assert errors == []


def pytest_sessionstart():
    try:
        library.found()
    except OSError as error:
        pytest.exit(f"the kernel is missing: {error}, with `pip install -e .`", returncode=1)
