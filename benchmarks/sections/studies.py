"""A coverage study on two cores, and the time that an audit needs to reach its precision."""

import time
from collections.abc import Iterator

import bootlab as bl
from sections.timing import faster, row, seconds, within


def measure() -> Iterator[str]:
    study = bl.CoverageStudy(bl.designs.bjt("G2"), 500, {"block": bl.MovingBlock(50)}, n_resamples=999)
    with bl.open_executor(jobs=2) as executor:
        two, halves, one = seconds(
            lambda: bl.run_study(study, 400, rng=1, executor=executor),
            lambda: list(executor.map(bl.run_study, [study] * 2, [200] * 2)),
            lambda: bl.run_study(study, 400, rng=1),
            rounds=5,
        )
    yield faster("A study on two cores, against one", two, one, 1.7)
    yield row("The machine's ceiling: two halves that never communicate", f"{one / halves:.2f} times faster")

    fit, began = bl.fit_var(bl.load_data("us_quarterly").iloc[-200:], 4), time.perf_counter()
    with bl.open_executor(jobs=2) as executor:
        bl.audit(fit, rng=1, executor=executor)
    yield within("Audit, two cores: every standard error within 2 points", time.perf_counter() - began, 30)
