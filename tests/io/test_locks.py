"""Locks, on file systems with `flock` and without."""

import errno
import multiprocessing
import os
import signal
from unittest.mock import Mock

import pytest

from leafmosaic.io.locks import Lock


@pytest.fixture(params=[None, errno.ENOLCK, errno.ENOSYS])
def path(request, tmp_path, monkeypatch):
    if request.param:
        monkeypatch.setattr("fcntl.flock", Mock(side_effect=OSError(request.param, "no locks")))
    return tmp_path / "new/lock"


def test_a_lock_has_one_holder_and_leaves_nothing(path):
    first, second = Lock(path), Lock(path)
    assert first.take() and not second.take()
    second.release()
    assert not second.take()
    first.release()
    assert second.take()
    second.release()
    assert not list(path.parent.iterdir())


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_lock_is_dropped_when_its_holder_is_killed(path):
    def hold_and_die():
        lock = Lock(path)
        if lock.take():
            os.kill(os.getpid(), signal.SIGKILL)

    holder = multiprocessing.get_context("fork").Process(target=hold_and_die)
    holder.start()
    holder.join()
    assert holder.exitcode == -signal.SIGKILL and Lock(path).take()


@pytest.mark.parametrize("name", ["lock", "lock.held"])
def test_a_users_file_of_the_same_name_stays(path, name):
    path.parent.mkdir()
    (mine := path.with_name(name)).write_text("mine")
    os.utime(mine, (0, 0))
    lock = Lock(path)
    assert lock.take() or str(mine) in lock.remedy
    lock.release()
    assert mine.read_text() == "mine"
