import os
import re
import signal
import subprocess
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

import frpdb
from frpdb.models import registry
from frpdb.output import folders as folder
from frpdb.reporting import build
from frpdb.reporting.recipe import load_recipe
from frpdb.support import workers

HOSTILE = ["</script><script>window.hit=1</script>", '<img src=x onerror="window.hit=1">', "=1+1", r"\input{x}$%&#_^~"]
RECIPE = r"""
title = 'Synthetic <b>joints</b> & $x_'
datasets = ['<i>lab</i> 100% $\bad']
models = ["bond/chen-teng-2001", "bond/maeda-1997", "bond/van-gemert-1980", "mine.toml"]
calibrations = ["chen-teng"]
markdown = true
"""
SMALL = 'models = ["bond/maeda-1997"]\ncalibrations = []\nfigures = []\n'


@pytest.fixture
def one_core(monkeypatch):
    """For tests of many small reports, each of which would start a second process to draw."""
    monkeypatch.setattr(workers, "usable_cores", lambda: 1)


def synthetic_joints():
    """Sixty long joints in ten studies. The hostile names go to rows that the audit will list."""
    random = np.random.default_rng(1)
    b_f, t_f = random.uniform(25, 100, 60), random.uniform(0.1, 0.5, 60)
    P_u = b_f * np.sqrt(1.4 * 230e3 * t_f) * random.lognormal(0, 0.1, 60)
    P_u[: len(HOSTILE)] *= 4
    columns = {"fc [MPa]": 30.0, "b_c [mm]": 150.0, "b_f [mm]": b_f, "t_f [mm]": t_f, "E_f [GPa]": 230.0}
    names = {"study": [f"Synthetic {n % 10}" for n in range(60)], "specimen": HOSTILE + [f"S{n}" for n in range(56)]}
    return pd.DataFrame({**names, **columns, "L_b [mm]": random.uniform(150, 400, 60), "P_u [N]": P_u})


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    home = tmp_path_factory.mktemp("lab")
    frpdb.import_file(synthetic_joints(), dataset=r"<i>lab</i> 100% $\bad", db=home / "lab.duckdb")
    (home / "recipe.toml").write_text(RECIPE)
    (home / "mine.toml").write_text('id = "bond/mine"\nformula = "b_f * sqrt(E_f * t_f)"')
    frpdb.report(home / "recipe.toml", output=home / "report", db=home / "lab.duckdb")
    return home


def table(report, name):
    return pd.read_csv(report / "tables" / f"{name}.csv", encoding="utf-8-sig")


def compile_tables(program, report):
    command = [program("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", f"-output-directory={Path.cwd()}"]
    done = subprocess.run(
        [*command, "all-tables"], cwd=report / "tables", capture_output=True, text=True, errors="replace"
    )
    assert done.returncode == 0, done.stdout[-2000:]


def test_the_pages_sort_and_name_specimens_as_text(page, lab):
    page.goto((lab / "report" / "index.html").as_uri())
    assert page.text_content("h1") == "Synthetic <b>joints</b> & $x_"
    page.get_by_role("link", name="All models").click()
    ranking = page.locator("#table-bond-ranking")
    column = ranking.locator("th").all_text_contents().index("R² 1:1") + 1
    for descending in (False, True):
        ranking.get_by_role("button", name="R² 1:1").click()
        values = [
            float(text.replace("−", "-")) for text in ranking.locator(f"td:nth-child({column})").all_text_contents()
        ]
        assert len(values) == 4
        assert values == sorted(values, reverse=descending)
    page.locator(".explorer select").first.select_option("Maeda et al. (1997)")
    points = page.locator(".explorer svg").first.locator("circle")
    assert points.count() == 60
    for number, name in enumerate(HOSTILE):
        points.nth(number).dispatch_event("pointerover")
        assert page.text_content(".explorer output").startswith(f"{name}, Synthetic {number}")
    for file in (lab / "report").glob("*.html"):
        page.goto(file.as_uri())
        assert page.evaluate("window.hit") is None
        assert page.locator("main b, main i").count() == 0
    page.get_by_role("link", name="Data", exact=True).click()
    assert [name for name in HOSTILE if name not in page.text_content("#table-audit-findings")] == []


def test_the_reported_numbers_are_those_of_the_tests(lab):
    joints = synthetic_joints()
    predicted = joints["b_f [mm]"] * np.sqrt(230e3 * joints["t_f [mm]"])
    ratio = joints["P_u [N]"] / predicted
    mine = table(lab / "report", "bond-ranking").set_index("Model").loc["mine†"]
    assert (mine["Mean"], mine["CoV"]) == pytest.approx((ratio.mean(), ratio.std() / ratio.mean()))
    assert table(lab / "report", "bond-predictions")["bond/mine [kN]"].tolist() == pytest.approx(list(predicted / 1e3))


def test_exports_keep_text_as_text(lab, program):
    report = lab / "report"
    assert {path.suffix for path in (report / "figures").glob("bond-ranking.*")} == {".pdf", ".png", ".svg"}
    cells = [
        cell for sheet in openpyxl.load_workbook(report / "tables" / "tables.xlsx") for row in sheet for cell in row
    ]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}
    assert "'=1+1" in table(report, "bond-predictions").specimen.tolist()
    assert "@article{chen-teng-2001," in (report / "references.bib").read_text()
    assert "S12" not in (summary := (report / "README.md").read_text())
    assert r"\<b\>joints" in summary
    assert not [file for file in report.glob("*.html") if str(lab) in file.read_text(encoding="utf-8")]
    assert r"mine\dag{}" in (report / "tables" / "bond-ranking.tex").read_text()
    compile_tables(program, report)


def test_the_same_store_recipe_and_seed_give_the_same_report(lab):
    again = frpdb.report(lab / "recipe.toml", output="again", db=lab / "lab.duckdb")
    assert again.read_text() == (lab / "report" / "index.html").read_text()


def test_us_units_and_the_fingerprint(cli, one_core):
    def fingerprint():
        assert "too few" not in (outcome := cli("report", "us.toml")).out
        assert outcome.code == 0
        return re.search(r"fingerprint: (\w+)", Path("report/index.html").read_text())[1]

    Path("us.toml").write_text(SMALL + 'units = "US"\ntables = ["csv"]\ndatasets = ["miller-nanni-bakis"]')
    first = fingerprint()
    assert table(Path("report"), "bond-predictions")["test P_u [kip]"][0] == pytest.approx(3.72)
    cli("edit", "6-1-4-1", "P_u=3730lb")
    assert fingerprint() != first


def test_with_the_bundled_studies_alone_every_model_that_can_be_is_scored_and_both_factors_are_refitted():
    report = build.compose(load_recipe(None), None, "frpdb report", lambda *_: None)
    blocks = {getattr(block, "name", None): block for page in report.pages for block in page.walk()}
    for family in ("bond", "shear", "flexure"):
        scores = blocks[f"{family}-scores"].frame
        assert len(scores) == (frpdb.benchmark(family).n > 0).sum()
        assert scores["CoV interval"][scores.n > 1].notna().all()
    assert not [name for name in blocks if name and name.endswith("-ranking")]
    assert {"beta_c_U", "k_f_scale"} <= set(blocks["refits"].frame.Coefficient)
    assert "too few to rank" in report.findings[0]
    assert list(Path().iterdir()) == []


def test_the_summary_places_the_users_tests_and_names_the_model_that_suits_them(cli, one_core):
    # Synthetic loads at 1.02 times Van Gemert's 0.5 b_f L_b f_ct, and far above any of Miller's ratios.
    L_b = np.array([600.0, 700, 800])
    joints = {"fc [MPa]": 30, "f_ct [MPa]": 3, "b_f [mm]": 50, "t_f [mm]": 0.5, "E_f [GPa]": 230, "L_b [mm]": L_b}
    frpdb.import_file(pd.DataFrame(joints | {"P_u [N]": 1.02 * 0.5 * 50 * L_b * 3}), dataset="mine")
    Path("own.toml").write_text(SMALL.replace('"]', '", "bond/van-gemert-1980"]', 1) + 'tables = ["csv"]')
    assert cli("report", "own.toml").code == 0
    (line,) = table(Path("report"), "own-tests").to_dict("records")
    assert (line["Name"], line["n"], line["Mean"]) == ("Van Gemert (1980)", 3, pytest.approx(1.02))
    assert table(Path("report"), "bond-own-tests")["Typical miss"][0] == pytest.approx(0.02)


def test_a_report_is_made_again_only_if_something_has_changed(cli, monkeypatch, one_core):
    made, compose = [], build.compose
    monkeypatch.setattr(build, "compose", lambda *arguments: made.append(1) or compose(*arguments))
    registry.all_models()
    monkeypatch.setattr(registry, "_MODELS", {id: m for id, m in registry._MODELS.items() if m.source.equation})
    Path("small.toml").write_text(SMALL + "tables = []")
    first, second = cli("report", "small.toml"), cli("report", "small.toml")
    assert (len(made), second.out) == (1, first.out)
    changes = [
        lambda: cli("edit", "6-1-4-1", "P_u=3730lb"),
        lambda: Path("report/bond.html").unlink(),
        lambda: Path("report/index.html").write_text("edited"),
        lambda: Path("small.toml").write_text(SMALL + "tables = []\nunits = 'US'"),
        lambda: frpdb.register_model("bond/new", lambda b_f: b_f),
    ]
    for count, change in enumerate(changes, 2):
        change()
        assert (cli("report", "small.toml").code, len(made)) == (0, count)
    assert Path("report/index.kept-1.html").read_text() == "edited"


def contents(path):
    return {file.relative_to(path).as_posix(): file.read_bytes() for file in Path(path).rglob("*") if file.is_file()}


@pytest.fixture
def interruptible():
    """A suite that is started in the background inherits an ignored Ctrl-C."""
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, earlier)


def test_ctrl_c_leaves_the_earlier_report_whole(cli, monkeypatch, interruptible):
    Path("small.toml").write_text(SMALL + 'tables = ["csv"]')
    cli("report", "small.toml")
    Path("report/tables/mine.csv").write_text("my own")
    before = contents("report")
    Path("small.toml").write_text(SMALL + "tables = []\ntitle = 'Second'")
    with monkeypatch.context() as patch:
        patch.setattr(build, "html", lambda *_: os.kill(os.getpid(), signal.SIGINT))
        assert cli("report", "small.toml").code != 0
    assert contents("report") == before

    publish = folder._publish
    monkeypatch.setattr(folder, "_publish", lambda *paths: (os.kill(os.getpid(), signal.SIGINT), publish(*paths)))
    assert cli("report", "small.toml").code != 0
    assert [name for name in contents("report") if name.startswith("tables/")] == ["tables/mine.csv"]
    assert "<h1>Second" in Path("report/index.html").read_text()


def test_a_page_that_is_not_ours_is_not_overwritten(cli, one_core):
    Path("small.toml").write_text(SMALL + "tables = []")
    Path("index.html").write_text("my home page")
    assert "index.html" in cli("report", "small.toml", "-o", ".").err
    assert Path("index.html").read_text() == "my home page"


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ('modles = ["bond"]', "'modles'"),
        ('models = ["bond/nobody"]', "bond/nobody"),
        ('units = "metric"', "'metric'"),
        ('datasets = ["li-bond"]', "frpdb fetch"),
        ("seed = 1.5", "seed"),
        ("format = 2", "Upgrade"),
    ],
)
def test_a_faulty_recipe_is_named(cli, line, named, one_core):
    Path("bad.toml").write_text(line)
    assert named in cli("report", "bad.toml").err
    assert not Path("report/index.html").exists()


@pytest.mark.parametrize("name", ["all", "bond", "shear-factors", "aci-us"])
def test_shipped_recipes_name_what_exists(name):
    recipe = load_recipe(name)
    assert build.resolve_models(recipe.models)
    assert build._calibrations(recipe)
