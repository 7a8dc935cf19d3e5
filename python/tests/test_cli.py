import csv
import io
import json
import os
import pty
import signal
import subprocess
import sys

import numpy as np
import pytest

import localcc
from localcc._cli import main

COMMAND = [sys.executable, "-m", "localcc"]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.csv").write_text("source,target\n007,=1+1\n=1+1,Zoë\nZoë,007\nZoë,12\n", encoding="utf-8")
    return tmp_path


def rows(text):
    return {row["vertex"]: row for row in csv.DictReader(io.StringIO(text.lstrip("\ufeff")))}


def test_standard_input_to_standard_output():
    done = subprocess.run([*COMMAND, "-"], input="1 2\n2 3\n3 1\n4 5\n", capture_output=True, text=True, check=True)
    assert done.stdout == "vertex,cluster,errors\n1,0,0\n2,0,0\n3,0,0\n4,1,0\n5,1,0\n"
    assert "(optimal)" in done.stderr


def test_ids_stay_text_in_a_spreadsheet_and_come_back(folder, capsys):
    assert main(["g.csv", "-o", "out.csv"]) == 0
    assert "4 edges" in capsys.readouterr().out
    assert list(rows((folder / "out.csv").read_text("utf-8"))) == ['="007"', "'=1+1", "Zoë", "12"]
    assert main(["g.csv", "--init", "out.csv", "--exact-ids", "-q"]) == 0
    assert list(rows(capsys.readouterr().out)) == ["007", "=1+1", "Zoë", "12"]
    assert sorted(os.listdir()) == ["g.csv", "out.csv"]


def test_options_reach_the_library(folder):
    (folder / "apart.txt").write_text("007 Zoë\n", encoding="utf-8")
    (folder / "weights.csv").write_text("vertex,weight\n12,2.5\n")
    flags = "--objective top2 --cannot-link apart.txt --vertex-weights weights.csv --missing 0.5 --memory-limit 1G"
    assert main(["g.csv", "-o", "out.json", *flags.split()]) == 0
    saved = json.loads((folder / "out.json").read_text("utf-8"))
    options = {"cannot_link": [("007", "Zoë")], "vertex_weights": {"12": 2.5}, "missing": 0.5}
    want = localcc.cluster(localcc.read("g.csv"), localcc.TopK(2), **options)
    assert (saved["value"], saved["optimal"], saved["vertices"]) == (
        want.value,
        True,
        want.to_frame().to_dict("records"),
    )


def test_bipartite(folder, capsys):
    assert main(["g.csv", "--bipartite", "-q"]) == 0
    assert capsys.readouterr().out.startswith("side,vertex,cluster,errors\nrow,007,")


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        ("absent.csv", 1, "absent.csv: No such file"),
        ("g.csv -o absent/out.csv", 1, "cannot write"),
        ("g.csv -o g.csv", 1, "is the input"),
        ("g.csv --encoding ascii -o out.csv", 1, "--encoding 'cp1252'"),
        ("g.csv --max-error 0", 3, "proven infeasible"),
    ],
)
def test_failures(folder, capsys, arguments, code, message):
    (folder / "out.csv").write_text("earlier")
    assert main(arguments.split()) == code
    assert message in capsys.readouterr().err
    assert (folder / "out.csv").read_text() == "earlier"


@pytest.mark.parametrize(
    ("flag", "code", "text"), [("--version", 0, "localcc 0."), ("--help", 0, "exit codes"), ("--no", 2, "usage")]
)
def test_usage(capsys, flag, code, text):
    with pytest.raises(SystemExit) as stopped:
        main([flag])
    assert stopped.value.code == code
    assert text in "".join(capsys.readouterr())


def test_a_terminal_shows_progress_and_ctrl_c_writes_the_best_so_far(folder):
    np.save("hard.npy", np.triu(np.random.default_rng(0).random((200, 200)) < 0.4, 1))
    ours, theirs = pty.openpty()
    with subprocess.Popen(
        [*COMMAND, "hard.npy", "--time-limit", "100", "-o", "out.json"],
        stdout=subprocess.DEVNULL,
        stderr=theirs,
        env={**os.environ, "TQDM_NCOLS": "100", "TQDM_NROWS": "20"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(theirs)
        shown = b""
        while b"bound" not in shown:
            shown += os.read(ours, 1000)
        process.send_signal(signal.SIGINT)
    os.close(ours)
    saved = json.loads((folder / "out.json").read_text())
    assert (process.returncode, saved["interrupted"], len(saved["vertices"])) == (130, True, 200)


def test_groups_sizes_and_max_size(folder, capsys):
    (folder / "groups.csv").write_text("id,source\n007,crm\nZoë,crm\n=1+1,\n12,web\nunpaired,web\n", encoding="utf-8")
    (folder / "sizes.csv").write_text("12,0.25\n")
    assert main(["g.csv", "-o", "out.json", "--groups", "groups.csv", "--sizes", "sizes.csv", "--max-size", "3"]) == 0
    options = {"groups": {"007": 1, "Zoë": 1}, "sizes": {"12": 0.25}, "max_size": 3}
    want = localcc.cluster(localcc.read("g.csv"), **options).to_frame().to_dict("records")
    saved = json.loads((folder / "out.json").read_text("utf-8"))
    assert (saved["format"], saved["value"], saved["vertices"]) == (1, 2, want)
    (folder / "tied.txt").write_text("007 12\n")
    assert main(["g.csv", "--max-size", "1", "--must-link", "tied.txt"]) == 1
    assert "--max-size 1 contradicts must_link ('007', '12')" in capsys.readouterr().err
    (folder / "groups.csv").write_text("007,crm\n0007,crm\n")
    assert main(["g.csv", "--groups", "groups.csv"]) == 1
    assert "line 2" in capsys.readouterr().err
    (folder / "groups.csv").write_text("")
    assert main(["g.csv", "--groups", "groups.csv"]) == 1
    assert "groups.csv: it has no rows" in capsys.readouterr().err


def test_the_log_stays_out_of_the_data(folder, capsys):
    assert main(["g.csv", "--verbose", "-q"]) == 0
    out, err = capsys.readouterr()
    assert (len(rows(out)), "descent" in err) == (4, True)
