"""What an editor and help() show."""

import ast
import inspect
import pydoc
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import closuremodel as cm


def test_the_version_is_the_wheel_s():
    assert cm.__version__ == metadata.version("closuremodel")


def test_help_has_the_core_s_comments_and_parameters():
    assert "progress" in inspect.signature(cm.Solve.Steady).parameters
    assert list(inspect.signature(cm.Case.Kolmogorov.WithRotation).parameters) == ["omega", "latitude"]
    page = pydoc.render_doc(cm.ZoneMixing)
    assert "The mixing in one zone" in page
    assert "This is the number to use" in page


def test_the_stubs_have_every_class_and_member():
    stubs = ast.parse((Path(cm.__file__).parent / "__init__.pyi").read_text(encoding="utf-8"))
    declared = {
        each.name: {getattr(item, "name", None) or ast.unparse(item).split()[0].rstrip(":") for item in each.body}
        for each in stubs.body
        if isinstance(each, ast.ClassDef)
    }
    plain = {"ToString", "Equals", "GetHashCode", "Item", "None"}
    for name in (each for each in dir(cm) if each[0].isupper()):
        members = {each for each in vars(getattr(cm, name)) if each[0].isupper()} - plain
        assert members <= declared[name], name


def test_a_type_checker_finds_a_wrong_name_and_a_wrong_type(tmp_path):
    script = "import closuremodel as cm\ncm.Case.Kolmogorov.WithRiPe('ten')\ncm.Solve.Steady(cm.Case.Couette).Speed\n"
    (tmp_path / "wrong.py").write_text(script)
    command = [sys.executable, "-m", "mypy", "wrong.py"]
    said = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False).stdout
    assert "[arg-type]" in said
    assert "[attr-defined]" in said


def test_every_column_of_a_frame_has_a_unit(star):
    zones = cm.frame(star.MixingBy(cm.MixingLaw.Rotating))
    units = zones.attrs["units"]
    assert list(units) == list(zones.columns)
    wanted = {"Radius": "cm", "Shear": "1/s", "N2": "1/s2", "JPr": "1", "MostViscosity": "cm2/s", "CriticalField": "G"}
    assert wanted.items() <= units.items()
    assert set(cm.frame(cm.Solve.Steady(cm.Case.Kolmogorov)).attrs["units"].values()) == {"1"}
