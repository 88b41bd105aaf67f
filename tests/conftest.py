"""Keeps the tests out of the user's build cache."""

import os
from collections.abc import Iterator

import pytest


@pytest.fixture(scope="session", autouse=True)
def shared_build_cache(tmp_path_factory: pytest.TempPathFactory) -> Iterator[None]:
    """One cache for the whole run, so that parallel workers share the compiled runtime."""
    base = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        base = base.parent
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SETC_CACHE_DIR", str(base / "build-cache"))
        patch.delenv("SETC_CACHE_MEGABYTES", raising=False)
        yield
