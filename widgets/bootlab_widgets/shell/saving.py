"""The files that Save offers."""

from base64 import b64encode
from collections.abc import Mapping
from dataclasses import dataclass

from bootlab_widgets.picture.files import charts_csv, figure_file
from bootlab_widgets.picture.view import Scene

_TYPES = {
    "svg": "image/svg+xml",
    "png": "image/png",
    "pdf": "application/pdf",
    "csv": "text/csv",
    "py": "text/x-python",
    "txt": "text/plain",
}


@dataclass(frozen=True)
class Downloads:
    """A picture as it was when Save was pressed, so that its files can be made while the lab goes on."""

    stem: str
    scene: Scene
    further_texts: Mapping[str, str]

    def texts(self) -> dict[str, str]:
        return {name: content.decode() for name, content in self._files(["svg"]).items()}

    def html(self) -> str:
        anchors = [
            f'<a download="{name}" '
            f'href="data:{_TYPES[name.rpartition(".")[2]]};base64,{b64encode(content).decode()}">{name}</a>'
            for name, content in self._files(["png", "pdf", "svg"]).items()
        ]
        return f"<p>Download: {' '.join(anchors)}</p>"

    def _files(self, pictures: list[str]) -> dict[str, bytes]:
        figure = self.scene.figure()
        texts = {f"{self.stem}.csv": charts_csv(self.scene.frame.charts), **self.further_texts}
        files = {f"{self.stem}.{kind}": figure_file(figure, kind) for kind in pictures}
        return files | {name: text.encode() for name, text in texts.items()}
