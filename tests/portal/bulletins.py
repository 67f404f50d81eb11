"""Bulletin files for a small railroad, to load through the real command."""

import json

CURVES = 5


def edition(folder):
    hill = {
        "name": "Hill Subdivision",
        "directions": ["west", "east"],
        "mileposts": [{"from": "0.0", "to": "50.0"}],
        "restrictions": [{"key": "maximum", "from": "0.0", "to": "50.0", "mph": 60}],
    }
    railroad = {"slug": "demo", "name": "Demo", "time_zone": "America/Chicago", "public": True}
    return _write(folder, railroad, "timetable", 0, hill)


def general_order(folder, number):
    """Order N sets every curve to N mph, on minute N of the edition's first hour."""
    curves = [
        {"key": f"curve-{mile}", "from": f"{mile}.0", "to": f"{mile}.5", "mph": number}
        for mile in range(CURVES)
    ]
    return _write(folder, "demo", "general_order", number, {"restrictions": curves})


def _write(folder, railroad, kind, minute, hill):
    bulletin = {
        "railroad": railroad,
        "kind": kind,
        "number": str(minute or 1),
        "title": "Speeds on the hill",
        "effective": f"2024-01-08 00:{minute:02}",
        "subdivisions": [{"slug": "hill", **hill}],
    }
    path = folder / f"{kind}-{minute}.json"
    path.write_text(json.dumps(bulletin))
    return path
