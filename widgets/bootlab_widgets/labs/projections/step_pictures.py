"""The facts that single steps of the tour add to the lab's."""

from bootlab_widgets.picture.frame import Frame

BAND_AT, COVERAGE_AT = (3, 6, 12, 18), (2, 6, 10, 18)


def sketched(frame: Frame) -> Frame:
    bands, tally = frame.result.bands, frame.result.tally
    facts = {"upper_edge": bands["projection"].upper[list(BAND_AT), 0, 0]}
    if tally is not None:
        facts["var_coverage"] = tally["var"].coverage[list(COVERAGE_AT), 0, 0]
    return Frame([], "", facts=facts)
