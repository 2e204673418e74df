import io
import multiprocessing
import os
import pickle
import shutil
import signal
import subprocess
import sys
import time

import pytest
from numpy.testing import assert_array_equal

import bindex

posix_only = pytest.mark.skipif(os.name != "posix", reason="It sends a signal or forks.")


def test_a_fit_streams_extends_and_merges_to_the_draws_of_one_run(small_fit, usual, tmp_path):
    small_fit(draws=30, out=tmp_path)
    with pytest.raises(ValueError, match="`force`"):
        usual.save(tmp_path)
    assert_array_equal(bindex.resume(tmp_path, draws=60).draws(), usual.draws())
    assert_array_equal(bindex.merge(small_fit(chains=1, first_chain=k) for k in (2, 1)).draws(), usual.draws())


def test_a_pickle_outlives_the_fits_folder(small_fit, usual, tmp_path):
    fit = small_fit(out=tmp_path / "fit")
    fit.study = "pilot"
    pickled = pickle.dumps(fit)
    shutil.rmtree(tmp_path / "fit")
    copy = pickle.loads(pickle.dumps(pickle.loads(pickled)))
    assert_array_equal(copy.draws(), usual.draws())
    assert copy.study == "pilot"
    assert_array_equal(bindex.Fit(copy.java).draws(), usual.draws())


class InterruptingTerminal(io.StringIO):
    """Presses Ctrl-C at the first sight of progress."""

    def isatty(self):
        return True

    def write(self, text):
        is_first = not self.getvalue()
        count = super().write(text)
        if is_first:
            os.kill(os.getpid(), signal.SIGINT)
        return count


@posix_only
def test_a_long_fit_shows_progress_stops_at_ctrl_c_and_can_be_resumed(small_fit, tmp_path, monkeypatch):
    terminal = InterruptingTerminal()
    monkeypatch.setattr(sys, "stderr", terminal)
    with pytest.raises(KeyboardInterrupt):
        small_fit(chains=1, draws=1e6, thin=500, out=tmp_path)  # It would take hours.
    assert "0% of 500,000,060" in terminal.getvalue()
    assert "Stopped. To go on, call `resume(" in terminal.getvalue()
    # A chain that still ran would hold the folder's lock.
    draws = bindex.load(tmp_path).java.drawCount(0) + 4
    assert_array_equal(bindex.resume(tmp_path, draws=draws).draws(), small_fit(chains=1, draws=draws, thin=500).draws())


@posix_only
def test_a_forked_child_is_refused_at_once_and_told_what_to_use(trial, settings, usual):
    with multiprocessing.get_context("fork").Pool(1) as pool:
        with pytest.raises(RuntimeError, match='forked.*"spawn"'):
            pool.apply_async(bindex.fit, (trial,), settings).get(timeout=30)
        with pytest.raises(RuntimeError, match="forked"):
            pool.apply_async(repr, (usual,)).get(timeout=30)


@posix_only
def test_a_forked_child_can_be_terminated(usual):
    context = multiprocessing.get_context("fork")
    running = context.Event()
    child = context.Process(target=lambda: (running.set(), time.sleep(20)))
    child.start()
    running.wait()
    child.terminate()
    child.join()
    assert child.exitcode == -signal.SIGTERM


RELEASED_CALLS = """
import os, pickle, sys
import bindex
from bindex import BindexWarning, Fit, fit, kernels, load, start
trial, settings, earlier = pickle.load(sys.stdin.buffer)
start("-Xmx1g")
result = fit(trial, **dict(settings, family="BINOMIAL", prior_concentration=5))
result.save("saved")
graded = fit(trial.assign(flares=trial.flares.astype("category").cat.as_ordered()), **dict(settings, outcome="flares"))
found = bindex.__file__, load("saved").draws(), earlier.draws(), graded.summary()["family"], result
pickle.dump(found, sys.stdout.buffer)
"""


def test_the_released_wrapper_file_works_as_it_did(released_wrapper, trial, settings, usual, tmp_path):
    done = subprocess.run(
        [sys.executable, "-c", RELEASED_CALLS],
        input=pickle.dumps((trial, settings, usual)),
        env=dict(os.environ, PYTHONPATH=str(released_wrapper.parent)),
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        check=True,
    )
    source, draws, unpickled, family, result = pickle.loads(done.stdout)
    assert source != bindex.__file__
    for each in draws, unpickled, result.draws():
        assert_array_equal(each, usual.draws())
    assert family == "gaussian"
