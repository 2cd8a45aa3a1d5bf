import pytest

from thermonet.weather import read_weather


@pytest.fixture
def read(tmp_path):
    """Read text or bytes as a weather file whose name says nothing of its format."""

    def read(content, **options):
        path = tmp_path / "weather.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_weather(path, **options)

    return read
