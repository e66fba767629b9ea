"""The lab's settings: those of "Your data", opening on series in levels."""

from dataclasses import replace

from bootlab_widgets.labs.capstone import picture
from bootlab_widgets.labs.your_data.choices import TRANSFORMS, Choices
from bootlab_widgets.labs.your_data.lab import YourDataLab
from bootlab_widgets.labs.your_data.sources import SOURCES
from bootlab_widgets.live.runner import Values
from bootlab_widgets.shell.saving import Downloads
from bootlab_widgets.shell.settings import Menu, Several

FOR_ALL = {"each": "As chosen for each"} | {name: label.capitalize() for name, label in TRANSFORMS.items()}


class CapstoneLab(YourDataLab):
    """A whole analysis of built-in or uploaded data, with a checklist of its stages."""

    _recipe = replace(YourDataLab._recipe, picture=picture.picture)
    _placed_first = (*YourDataLab._placed_first, "transform")

    source = Menu("us_levels", "Data", SOURCES)
    transform = Menu("each", "Transformation of every series", FOR_ALL)
    schemes = Several(("recommended",), YourDataLab.schemes.label, YourDataLab.schemes.options, folded=True)

    def _choices(self, values: Values) -> Choices:
        choices, how = super()._choices(values), values["transform"]
        return choices if how == "each" else choices._replace(series=dict.fromkeys(choices.series, str(how)))

    def _downloads(self) -> Downloads:
        downloads = super()._downloads()
        return replace(downloads, scene=self._scene(picture.for_a_paper(downloads.scene.frame)))

    def _picked(self, names: list[str], hows: list[str]) -> None:
        self.update(series=names, transforms=hows, transform="each")
