import multiprocessing
from functools import partial

import pytest

from expander_oracle.campaign.local import run_locally
from expander_oracle.campaign.running import complete
from expander_oracle.campaign.store import open_store
from expander_oracle.campaign.summary import campaign_verdict, summary_lines
from tests.oracle.campaign import works


def run(directory, work, trials, workers=2):
    """The trials that ran, the stored results, the verdict, and the summary."""
    ran, before = [], set(multiprocessing.active_children())
    with open_store(directory, works.PLAN) as store:
        runner = partial(run_locally, work, workers=workers)
        lost = complete(store, trials, runner, lambda result: ran.append(result.trial))
    assert set(multiprocessing.active_children()) <= before
    return sorted(ran), store.results, campaign_verdict(store, lost), [*summary_lines(store, lost)]


def test_a_killed_worker_loses_nothing(tmp_path):
    ran, results, verdict, lines = run(tmp_path, partial(works.killed_once, tmp_path), 6)
    assert (tmp_path / "killed").exists()
    assert (ran, results) == ([*range(6)], {t: works.quick(t) for t in range(6)})
    assert (verdict, lines[-1]) == ("violated", "verdict: violated (1 violated, 5 clean)")


def test_a_trial_that_kills_every_worker_is_undecided_and_is_tried_again(tmp_path):
    ran, _, verdict, lines = run(tmp_path, works.always_killed, 4, workers=1)
    assert (ran, verdict) == ([0, 1, 3], "undecided")
    assert lines[0].startswith("UNDECIDED trial 2")
    ran, _, verdict, _ = run(tmp_path, works.quick, 4)
    assert (ran, verdict) == ([2], "holds")


def test_an_error_of_the_campaign_itself_is_not_taken_for_a_result(tmp_path):
    with pytest.raises(LookupError, match="In trial 0"):
        run(tmp_path, works.raises, 3, workers=1)
    assert (tmp_path / "results.jsonl").read_text() == ""
