"""Programs in C and C++, built against the installed library."""

import os
import subprocess

import pytest


@pytest.fixture(scope="module")
def prefix(root, tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    subprocess.run(["make", "-s", "-C", root, "install", f"PREFIX={folder}", f"BUILD={folder}/build"], check=True)
    return folder


@pytest.fixture
def build_and_run(prefix, tmp_path):
    def run(source, *arguments):
        env = {**os.environ, "PKG_CONFIG_PATH": f"{prefix}/lib/pkgconfig", "LD_LIBRARY_PATH": f"{prefix}/lib"}
        flags = subprocess.check_output(["pkg-config", "--cflags", "--libs", "localcc"], env=env, text=True).split()
        compiler = ["cc", "-std=c99"] if source.suffix == ".c" else ["c++", "-std=c++11"]
        strict = ["-Wall", "-Wextra", "-Werror", "-pedantic", "-pthread"]
        subprocess.run([*compiler, *strict, source, "-o", tmp_path / "program", *flags], check=True)
        done = subprocess.run([tmp_path / "program", *arguments], env=env, capture_output=True, text=True, timeout=200)
        assert (done.returncode, done.stderr) == (0, ""), done.stderr
        return done.stdout

    return run


def test_c_example(root, build_and_run):
    assert build_and_run(root / "examples/cluster.c") == "worst error 1, lower bound 1, labels 0 0 0 1 1 1\n"


def test_cpp_example(root, build_and_run):
    assert build_and_run(root / "examples/bicluster.cpp") == "worst viewer's error 1, optimal\n"
