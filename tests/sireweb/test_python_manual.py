import re
from pathlib import Path

from herds.breeding.simulation import simulate


def test_the_manuals_example_runs(tmp_path, monkeypatch, capsys):
    manual = (Path(__file__).resolve().parents[2] / "docs" / "python.md").read_text()
    simulate(cows=20, sires=12, generations=4, extras=True).write(tmp_path)
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1], names)
    assert names["plan"].portfolio["cows"].sum() == 20
    assert len(names["plan"].portfolio) <= 6
    assert "units" in capsys.readouterr().out
