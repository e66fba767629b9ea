"""Every table that `reproduce` can run, by name."""

from bootlab.studies.papers import (
    brueggemann_jentsch_trenkler,
    calibration,
    corradi_iglesias,
    coverage,
    failures,
    forecasts,
    goncalves_kilian,
    identifications,
    jentsch_kreiss,
    luetkepohl_schlaak,
    projections,
)

TABLES = {
    **goncalves_kilian.TABLES,
    **brueggemann_jentsch_trenkler.TABLES,
    **corradi_iglesias.TABLES,
    **luetkepohl_schlaak.TABLES,
    **jentsch_kreiss.TABLES,
    **coverage.TABLES,
    **failures.TABLES,
    **identifications.TABLES,
    **calibration.TABLES,
    **projections.TABLES,
    **forecasts.TABLES,
}
