"""Living inside someone else's process."""

import pytest
from support import run_python

HARD = """
import os, signal, threading, time
import numpy as np, localcc
upper = np.triu(np.random.default_rng(0).random((400, 400)) < 0.3, 1)
A = upper | upper.T
"""


@pytest.mark.parametrize("call", ["cluster(A, time_limit=1000)", "relax(A, tol=0)", "cluster(A, 2, time_limit=1000)"])
def test_ctrl_c_stops_a_solve_and_keeps_its_best(call):
    out = run_python(
        HARD
        + f"""
signal.signal(signal.SIGINT, signal.default_int_handler)
def interrupt_once(state, sent=[]):
    if not sent:
        sent.append(threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start())
try:
    localcc.{call[:-1]}, progress=interrupt_once)
except KeyboardInterrupt as interrupt:
    best = interrupt.result
    assert best is localcc.interrupted_result()
    assert np.allclose(best.errors, localcc.errors(A, best))
    print(best.lower_bound < best.value)
"""
    )
    assert out == "True\n"
