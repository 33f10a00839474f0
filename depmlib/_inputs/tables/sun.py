"""The height of the sun."""

import numpy as np

from depmlib._inputs.tables.draft import Floats

#: The sun's centre at sunrise and sunset, allowing for its radius and for refraction.
HORIZON_DEGREES = -0.833
_J2000 = 946_728_000


def sun_height(utc_seconds: Floats, latitude: Floats, longitude: Floats) -> Floats:
    """Degrees above the horizon, from the sun's mean orbit. Times are seconds since 1970."""
    days = (utc_seconds - _J2000) / 86_400
    anomaly = np.radians(357.529 + 0.98560028 * days)
    ecliptic = np.radians(280.459 + 0.98564736 * days + 1.915 * np.sin(anomaly) + 0.020 * np.sin(2 * anomaly))
    tilt = np.radians(23.439 - 3.6e-7 * days)
    ascension = np.arctan2(np.cos(tilt) * np.sin(ecliptic), np.cos(ecliptic))
    declination = np.arcsin(np.sin(tilt) * np.sin(ecliptic))
    hour_angle = np.radians(280.46062 + 360.98564737 * days + longitude) - ascension
    north = np.radians(latitude)
    sine = np.sin(north) * np.sin(declination) + np.cos(north) * np.cos(declination) * np.cos(hour_angle)
    height: Floats = np.degrees(np.arcsin(np.clip(sine, -1, 1)))
    return height
