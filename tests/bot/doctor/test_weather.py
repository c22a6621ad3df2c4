import pytest

from tests.doubles.weather import WeatherDouble


@pytest.fixture
def weather():
    with WeatherDouble() as weather:
        yield weather


@pytest.mark.parametrize(
    ("zones", "faults", "said", "exit_code"),
    [
        ('"MDZ005", "MDC027"', [], "MDC027 is Howard", 0),
        ('"MDZ005", "MDC999"', [], "has no zone MDC999", 1),
        ('"MDZ005"', [], "issued by county", 0),
        ('"MDC027"', [403, 403], "did not list its alerts (HTTP 403)", 1),
    ],
)
def test_each_zone_is_named_or_found_wanting(doctor, folder, weather, zones, faults, said, exit_code):
    with (folder / "policy.toml").open("a", encoding="utf-8") as policy:
        policy.write(f"\n[weather]\nzones = [{zones}]\n")
    weather.faults += faults
    result = doctor(**weather.environment())
    assert result.exit_code == exit_code and said in result.output


def test_with_no_zones_the_service_is_not_asked(doctor, weather):
    assert doctor(**weather.environment()).exit_code == 0 and not weather.requests
