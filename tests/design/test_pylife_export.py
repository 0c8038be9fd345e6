"""Exported curves, evaluated by pyLife itself."""

import json

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from shaftfat.io.specimens import read_specimens
from shaftfat.series.fitting import fit

pytest.importorskip("pylife.materiallaws")

STRESSES = np.array([100.0, 290, 320, 350])


def test_pylife_gives_the_lives_of_a_predicted_curve(smooth_system):
    curve = smooth_system.curve(0.7, survival=0.99)
    exported = curve.to_pylife()
    assert exported.woehler.cycles(STRESSES) == approx(curve.cycles(STRESSES))
    assert exported.woehler.load(1e9) == approx(curve.sigma_R)
    assert exported.failure_probability == approx(0.01)
    assert any("no fan" in text for text in exported.attrs["warnings"])


@pytest.mark.parametrize("survival", [0.1, 0.9, 0.999])
def test_pylife_finds_the_other_quantiles_of_parallel_lines(survival):
    series = fit(read_specimens("example:shaft-smooth"), scatter="parallel")[0]
    woehler, curve = series.curve().to_pylife().woehler, series.curve(survival)
    assert woehler.cycles(400.0, 1 - survival) == approx(curve.cycles(400.0))
    assert woehler.load(1e12, 1 - survival) == approx(curve.sigma_R)


@pytest.mark.parametrize("variant", ["miner_original", "miner_elementary", "miner_haibach"])
def test_a_curve_without_a_limit_gains_none_in_pylife(endless_system, variant):
    curve = endless_system.curve(0.5)
    woehler = getattr(curve.to_pylife().woehler, variant)()
    assert woehler.cycles(STRESSES / 2) == approx(1e6 * (560 / STRESSES) ** 8)
    assert curve.to_pylife().woehler.cycles(1.0) == approx(1e6 * 280.0**8)


def test_an_exported_bound_lies_below_the_estimate(smooth_system):
    bound = smooth_system.curve(0.7, 0.9, confidence=0.95, replicates=200).to_pylife()
    assert (
        bound.woehler.cycles(STRESSES[1:]) < smooth_system.curve(0.7, 0.9).cycles(STRESSES[1:])
    ).all()


def test_the_commands_files_load_into_pylife(cli, smooth_system, tmp_path):
    for name in ("curve.json", "curve.csv"):
        arguments = ("--ratio", 0.7, "--survival", "99%", "-o", tmp_path / name)
        assert cli("export", "example:shaft-smooth", *arguments).status == 0
    from_json = pd.Series(json.loads((tmp_path / "curve.json").read_text())["curves"][0]["pylife"])
    from_csv = pd.read_csv(tmp_path / "curve.csv", index_col="name").iloc[0].copy()
    for loaded in (from_json, from_csv):
        assert loaded.woehler.cycles(STRESSES) == approx(
            smooth_system.curve(0.7, 0.99).cycles(STRESSES)
        )


def test_without_a_ratio_each_series_is_exported(cli):
    curves = cli("export", "example:shaft-smooth", "--json").json["curves"]
    fits = fit(read_specimens("example:shaft-smooth"))
    assert [curve["pylife"]["k_1"] for curve in curves] == approx([one.m for one in fits])
