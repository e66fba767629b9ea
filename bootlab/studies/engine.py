"""The Monte Carlo engine. A study is a function from a generator to a dict of results."""

import time
from collections import deque
from collections.abc import Callable, Hashable, Iterator, Mapping
from concurrent.futures import Executor, Future
from typing import Any, TypeAlias

import numpy as np
from numpy.random import Generator

from bootlab import _checks
from bootlab._base import Seed, entropy, substream
from bootlab._progress_bar import progress_bar
from bootlab.errors import InputError, collecting
from bootlab.studies.cluster import Cluster
from bootlab.studies.executors import count_workers
from bootlab.studies.tally import Outcome, Tally

Study: TypeAlias = Callable[[Generator], Mapping[Hashable, Any]]

LOCAL_SECONDS, REMOTE_SECONDS = 0.015, 0.25
FAILURES_THAT_MEAN_BAD_SETTINGS = 20


def _run_trials(study: Study, seed: int, numbers: range) -> tuple[list[Outcome], float]:
    outcomes: list[Outcome] = []
    began = time.perf_counter()
    with collecting():  # unstable fits and boundary estimates are part of what a study measures
        for number in numbers:
            try:
                outcomes.append(study(substream(seed, number)))
            except (InputError, np.linalg.LinAlgError) as error:
                outcomes.append(str(error))
    return outcomes, time.perf_counter() - began


def stream_study(
    study: Study,
    n_trials: int,
    *,
    rng: Seed = None,
    executor: Executor | None = None,
    chunk_size: int | None = None,
    resume: Tally | None = None,
) -> Iterator[Tally]:
    """Run a study, yielding the `Tally` so far after each chunk of trials.

    Trial i has its own seed and results are added in order, so the tally after n trials is the same
    for any chunk size, executor or number of workers. A trial that raises `InputError` is counted
    in `Tally.errors`; if the first 20 all do, the error is raised.

    Parameters
    ----------
    study : function of a numpy Generator
        Returns a dict. Values made by `score` are tallied as coverage; any other is kept.
    executor : any `concurrent.futures` executor, such as one from `open_executor`
    chunk_size : int, optional
        By default a chunk takes about 15 ms, or 250 ms on an executor.
    resume : Tally, optional
        An unfinished tally of the same study and seed, to carry on from.
    """
    _checks.count(n_trials, "n_trials")
    size = 1 if chunk_size is None else _checks.count(chunk_size, "chunk_size")
    seed, tally = entropy(rng), Tally() if resume is None else resume
    started = tally.n_trials
    pending: deque[Future] = deque()
    try:
        while tally.n_trials < n_trials:
            if executor is None:
                outcomes, seconds = _run_trials(study, seed, range(started, min(started + size, n_trials)))
                started += size
            else:
                workers = count_workers(executor)
                while started < n_trials and len(pending) <= 2 * workers:
                    # Chunks shrink towards the end, so that no worker is left to finish alone.
                    stop = started + (chunk_size or max(1, min(size, (n_trials - started) // (2 * workers))))
                    pending.append(
                        executor.submit(_run_trials, study, seed, range(started, min(stop, n_trials)))
                    )
                    started = stop
                oldest = pending.popleft()
                outcomes, seconds = (
                    executor.result(oldest) if isinstance(executor, Cluster) else oldest.result()
                )
            if chunk_size is None:
                budget = (
                    LOCAL_SECONDS if executor is None else getattr(executor, "chunk_seconds", REMOTE_SECONDS)
                )
                size = int(np.clip(budget * len(outcomes) / max(seconds, 1e-6), 1, 8 * size))
            tally = tally.extended(outcomes)
            if len(tally.errors) < tally.n_trials:
                yield tally
            elif tally.n_trials >= min(n_trials, FAILURES_THAT_MEAN_BAD_SETTINGS):
                raise InputError(tally.errors[0])
    finally:
        for future in pending:
            future.cancel()


def run_study(
    study: Study,
    n_trials: int,
    *,
    rng: Seed = None,
    executor: Executor | None = None,
    chunk_size: int | None = None,
) -> Tally:
    """The last tally of `stream_study`. A long run shows its progress.

    Returns
    -------
    Tally
        Maps each name that the study returns to a `Coverage`, or to an array with a row for each trial.

    Examples
    --------
    >>> import bootlab as bl
    >>> methods = {"wild": bl.Wild()}
    >>> study = bl.CoverageStudy(bl.VarProcess([0.5]), 200, methods, bl.Target("coefs"), n_resamples=99)
    >>> tally = bl.run_study(study, 100, rng=1)
    >>> found = tally["wild"]
    >>> print(tally.n_trials, abs(found.coverage - 0.90) < 3 * found.std_error)
    100 [[[ True]]]
    """
    with progress_bar(_checks.count(n_trials, "n_trials"), "samples") as advance:
        for tally in stream_study(study, n_trials, rng=rng, executor=executor, chunk_size=chunk_size):
            advance(tally.n_trials)
    return tally
