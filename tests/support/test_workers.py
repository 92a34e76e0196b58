import os
from concurrent.futures import wait
from contextlib import contextmanager
from functools import partial
from operator import call, neg

from frpdb.support.notices import notify, showing_notices
from frpdb.support.workers import in_background, map_slowly, offering_workers


def recording(calls):
    @contextmanager
    def display():
        yield lambda *progress: calls.append(progress)

    return display


def test_no_process_is_started_unless_a_command_offers_it():
    assert set(map_slowly("ids", call, [os.getpid] * 8)) == {os.getpid()}


def test_offered_workers_keep_the_order_and_show_progress():
    calls = []
    with offering_workers(recording(calls), cores=2):
        assert map_slowly("numbers", neg, range(7)) == [0, -1, -2, -3, -4, -5, -6]
        assert calls == [("numbers", done, 7) for done in range(8)]
        assert os.getpid() not in map_slowly("ids", call, [os.getpid] * 6)
    assert set(map_slowly("ids", call, [os.getpid] * 8)) == {os.getpid()}


def test_a_notice_given_in_another_process_reaches_the_user():
    shown = []
    with offering_workers(recording([]), cores=2), in_background(1, "os") as background:
        background.add("remark", partial(notify, "No finite value."))
        background.add("where", os.getpid)
        wait([future for _, future in background._jobs.values()])
        with showing_notices(shown.append):
            background.take("remark")
        ((name, process),) = background.results()
    assert (shown, name) == (["No finite value."], "where") and process != os.getpid()
