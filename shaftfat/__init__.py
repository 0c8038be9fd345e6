"""Quantile fatigue curves of shafts at any ratio of steady torsion to rotating bending.

The names in ``__all__`` are the public interface. Each loads on first use, so that a command
pays only for the libraries it needs.
"""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

_HOMES = {
    "ShaftfatError": "errors",
    "read_specimens": "io.specimens",
    "fit": "series.fitting",
    "scan": "transforms.ranking",
    "build_system": "system.building",
    "load_system": "io.saved",
    "catalogue": "transforms.ranking",
    "cluster": "parallel",
    "rank_forms": "forms.ranking",
    "compare_forms": "forms.ranking",
    "evaluate_staircase": "io.staircase",
    "check_shaft": "io.design_case",
    "spectrum_life": "io.life_case",
    "crack_life": "io.crack_case",
    "save_report": "report.system_page",
    "system_plots": "report.system_plots",
    "ranking_tables": "report.ranking_tables",
}

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'shaftfat' has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(f"shaftfat.{_HOMES[name]}"), name)
    return value


def __dir__() -> list[str]:
    return __all__
