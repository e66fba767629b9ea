"""One page of a site, from its notebook."""

import gzip
import json
from base64 import b64encode
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote

import jinja2

import bootlab as bl
import bootlab_widgets
from bootlab_widgets import course
from bootlab_widgets.hosting.ahead import Wanted
from bootlab_widgets.hosting.site import notebooks, prose
from bootlab_widgets.hosting.site.assets import MODULES, WIDGET_LIBRARIES, shared_file
from bootlab_widgets.hosting.site.positions import stages
from bootlab_widgets.hosting.site.recorded_lab import recorded
from bootlab_widgets.hosting.site.recording import record
from bootlab_widgets.picture.files import figure_file
from bootlab_widgets.shell.lab import Lab
from bootlab_widgets.teaching.exercise import AnswerBox


@dataclass(frozen=True)
class Site:
    notebooks: Sequence[Path]
    quick: bool

    @property
    def pages(self) -> dict[str, str]:
        """The address of each notebook's page. There is always a front page."""
        return {
            name: quote(f"{Path(name).stem}.html")
            for name in ("index.ipynb", *(path.name for path in self.notebooks))
        }

    def simulations(self, notebook: Path) -> Iterator[Wanted]:
        """Those behind a page's pictures, so that all the cores can share them."""
        for lab in (part for part in notebooks.parts(notebook) if isinstance(part, Lab)):
            name = type(lab).__name__
            is_ours = getattr(bootlab_widgets, name, None) is type(lab)
            for stage in stages(lab, self.quick)[1] if is_ours else ():
                for position in stage.positions() if stage.step.waits else ():
                    yield Wanted(name, stage.settings(position.place.revealed) | position.moves)
            lab.close()

    def files(self, notebook: Path) -> dict[str, bytes]:
        files: dict[str, bytes] = {}
        cells = [
            self._cell(part, notebook, f"data/{notebook.stem}/{number}", files)
            for number, part in enumerate(notebooks.parts(notebook))
        ]
        about = notebooks.metadata(notebook)
        html = self._html(
            cells,
            about.get("title", notebook.stem),
            about.get("bootlab", {}).get("page"),
            has_labs=bool(files),
        )
        return files | {f"{notebook.stem}.html": html}

    def contents(self) -> dict[str, bytes]:
        """The front page of a site that has only some lessons."""
        entries = [
            f'<li><a href="{self.pages[path.name]}">{escape(self._title(path))}</a></li>'
            for path in self.notebooks
        ]
        text = prose.as_html(f"# Lessons on the bootstrap\n\n<ul>{''.join(entries)}</ul>", ".")
        return {"index.html": self._html([text], "bootlab", "front_page", has_labs=False)}

    def _title(self, notebook: Path) -> str:
        return next((page.title for page in course.PAGES if page.notebook == notebook.name), notebook.stem)

    def _cell(self, part: Any, notebook: Path, name: str, files: dict[str, bytes]) -> str:
        if isinstance(part, notebooks.Prose):
            return prose.relinked(prose.as_html(part.markdown, str(notebook.parent)), self.pages)
        if isinstance(part, Lab):
            files |= self._recorded(part, name)
            waiting = "<p>The lab is loading. It needs JavaScript.</p>"
            return f'<div class="bl-recorded" data-recording="{escape(quote(name))}">{waiting}</div>'
        if isinstance(part, AnswerBox):
            return part.as_html()
        if hasattr(part, "savefig"):
            png = b64encode(figure_file(part, "png", 96)).decode()
            return f'<img class="bl-figure" alt="A figure" src="data:image/png;base64,{png}">'
        bundle = part._repr_mimebundle_() if hasattr(part, "model_id") else {}
        if html := bundle.get("text/html") or getattr(part, "_repr_html_", str)():
            return prose.relinked(html, self.pages)
        text = (
            part.source
            if isinstance(part, notebooks.Code)
            else "This widget needs the live lesson."
            if bundle
            else repr(part)
        )
        return f'<div class="jp-RenderedMarkdown bl-code"><pre tabindex="0">{escape(text)}</pre></div>'

    def _recorded(self, lab: Lab, name: str) -> dict[str, bytes]:
        if lab.settings.get("source") == "upload":
            raise bl.InputError("a lab with uploaded data is not exported, since the site would publish them")
        settings, found = stages(lab, self.quick)
        coarse = recorded(lab, settings, found[0].opening, self.pages)
        root, state, reels = record(coarse, found, self.quick)
        for each in (lab, coarse):
            each.close()
        data = {name: {"root": root, "state": state}} | {
            f"{name}-{number}": reel for number, reel in reels.items()
        }
        return {f"{key}.js": _as_script(quote(key), value) for key, value in data.items()}

    def _html(self, cells: Sequence[str], title: str, here: str | None, has_labs: bool) -> bytes:
        rows = [
            page._replace(notebook=self.pages[page.notebook])
            for page in course.PAGES
            if page.notebook in self.pages
        ]
        own = [path for path in self.notebooks if path.name not in {page.notebook for page in course.PAGES}]
        rows += [
            course.Page(
                quote(path.stem), "", self.pages[path.name], escape(path.stem).replace(",", "&#44;"), "main"
            )
            for path in own
        ]
        table = "\n".join(",".join(row) for row in (course.Page._fields, *rows))
        # The table is included as a template, so a brace in a notebook's name must not be taken for one's.
        loaders = [
            jinja2.DictLoader({"course.csv": table.replace("{", "&#123;")}),
            jinja2.FileSystemLoader(shared_file("voila/templates/bootlab")),
        ]
        template = jinja2.Environment(loader=jinja2.ChoiceLoader(loaders)).get_template("site.html.j2")
        libraries = (*MODULES, *WIDGET_LIBRARIES) if has_labs else ()
        return template.render(cells=cells, title=title, here=here or "none", libraries=libraries).encode()


def _as_script(name: str, data: Mapping[str, Any]) -> bytes:
    """A page that is opened from disk cannot fetch data, but it can load a script."""
    packed = gzip.compress(json.dumps(data, separators=(",", ":")).encode(), 6, mtime=0)
    return f'bootlabRecorded({json.dumps(name)}, "{b64encode(packed).decode()}");\n'.encode()
