import pytest

import dilworth as dw


@pytest.fixture
def read(tmp_path):
    """Save text or bytes under a name, and read it."""

    def save_and_read(content, name="graph", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return dw.read(path, **options)

    return save_and_read
