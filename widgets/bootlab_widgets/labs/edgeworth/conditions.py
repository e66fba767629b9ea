"""In words, whether each statistic has the moments that its Edgeworth expansion needs."""

import numpy as np

import bootlab as bl

FOR_A_MEAN = (
    "The moment condition holds: two terms need a fourth moment, which these data have. The terms are exact."
)


def for_a_variance(garch: bl.Garch) -> str:
    highest, need = bl.theory.highest_moment(garch), "two terms need at least eight moments of the series"
    verdict = f"hold: {need}, and it has them"
    if highest < 8:
        verdict = f"fail: {need}, and its highest even one is {highest}"
    return f"The moment conditions {verdict}. The cumulants are simulated."


def for_the_qmle(garch: bl.Garch, terms: int) -> str:
    orders = bl.theory.required_moments(terms)
    df = garch.innovations.df if isinstance(garch.innovations, bl.StudentT) else np.inf
    verdict = "hold" if df > orders.refinement else "fail"
    have = "every moment" if np.isinf(df) else f"none from order {df:g}"
    return (
        f"Corradi and Iglesias' moment conditions {verdict}: these innovations have {have}. "
        f"An expansion to {terms} terms needs order {orders.necessary} ({orders.sufficient} suffices), "
        f"and the bootstrap's refinement over {orders.refinement:g}. The cumulants are simulated."
    )
