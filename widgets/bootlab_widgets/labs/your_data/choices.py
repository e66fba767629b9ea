"""Which of the tables' series the settings pick, and for what."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple, Self

TRANSFORMS = {"level": "level", "log": "log", "diff": "difference", "logdiff": "log difference"}


class Choices(NamedTuple):
    """`series` and `regressors` come with their transformations. `carried` ones may have gaps."""

    names: list[str]
    series: dict[str, str]
    regressors: dict[str, str]
    carried: list[str]
    missing: tuple[str, ...]

    @classmethod
    def of(cls, names: list[str], values: Mapping[str, Any], carried: Sequence[str]) -> Self:
        carried = [name for name in carried if name in names]
        chosen = with_transforms(values["series"], values["transforms"], names) or dict.fromkeys(
            names[:3], "level"
        )
        # A series that got another job gives way, unless none would be left.
        series = {
            name: how for name, how in chosen.items() if name not in (*values["regressors"], *carried)
        } or chosen
        others = set(names) - {*series, *carried}
        regressors = with_transforms(values["regressors"], values["regressor_transforms"], others)
        missing = tuple(name for name in (*values["series"], *values["regressors"]) if name not in names)
        return cls(names, series, regressors, carried, missing)

    def preparing(self, values: Mapping[str, Any], mixed_frequencies: bool) -> dict[str, Any]:
        """The options for `prepare`."""
        transforms = self.series | self.regressors
        return {
            "series": list(transforms),
            "transforms": transforms,
            "start": values["start"] or None,
            "end": values["end"] or None,
            "gaps": "bridge" if values["bridge_gaps"] else None,
            "incomplete": self.carried or None,
            "aggregate": values["aggregate"] if mixed_frequencies and values["aggregate"] != "no" else None,
        }


def with_transforms(names: Sequence[str], hows: Sequence[str], known: Collection[str]) -> dict[str, str]:
    given = {name: how for name, how in zip(names, hows) if how in TRANSFORMS}
    return {name: given.get(name, "level") for name in names if name in known}
