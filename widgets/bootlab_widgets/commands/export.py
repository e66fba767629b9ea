"""`bootlab export`"""

import argparse
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, as_completed
from functools import partial
from pathlib import Path
from typing import Any

from tqdm import tqdm

import bootlab as bl
import bootlab_widgets
from bootlab_widgets.commands import common
from bootlab_widgets.hosting import ahead, lessons
from bootlab_widgets.hosting.site import assets, notebooks
from bootlab_widgets.hosting.site.folder import Folder, digest
from bootlab_widgets.hosting.site.pages import Site
from bootlab_widgets.hosting.site.recording import fewer_trials
from bootlab_widgets.live import store


def run(args: argparse.Namespace) -> None:
    site, folder = (
        Site([path.resolve() for path in notebooks.chosen(args.names, args.lessons)], args.quick),
        Folder(args.folder),
    )
    folder.check(["index.html", *(f"{path.stem}.html" for path in site.notebooks)])
    folder.write("assets", "", assets.assets(args.widget_script))
    if lessons.FRONT_PAGE not in [path.name for path in site.notebooks]:
        folder.write(lessons.FRONT_PAGE, "", site.contents())

    recipe = f"{_source_digest()} {list(site.pages)} {site.quick}".encode()
    recipes = {path: digest(recipe + path.read_bytes()) for path in site.notebooks}
    left = [path for path in site.notebooks if not folder.is_finished(path.name, recipes[path])]
    try:
        with bl.open_executor(jobs=args.jobs) as executor:
            if store.own_folder():  # without a store, the pages would only compute it all again
                wanted = {repr(each): each for path in left for each in site.simulations(path)}
                list(
                    _each(
                        executor,
                        partial(_simulate, site.quick),
                        list(wanted.values()),
                        "Simulating",
                        " pictures",
                    )
                )
            for path, files in _each(executor, site.files, left, "Recording", " pages"):
                folder.write(path.name, recipes[path], files)
    except KeyboardInterrupt:
        raise KeyboardInterrupt("What was computed is kept; the same command resumes.") from None
    megabytes = (
        sum(
            (folder.path / name).stat().st_size
            for part in folder.parts.values()
            for name in part["files"]
            if (folder.path / name).exists()
        )
        / 2**20
    )
    common.say(
        f"The site has {len(site.pages)} pages and takes {megabytes:.0f} MB. "
        f"Open {folder.path / 'index.html'}"
    )
    if earlier := [Path(name).stem for name in folder.parts if name not in (*site.pages, "assets")]:
        common.say(
            f"No page links to these of an earlier export any more: {', '.join(earlier)}. "
            "To keep them in the menu, name them too."
        )


def _each(
    executor: Executor | None, work: Callable[[Any], Any], items: Sequence[Any], what: str, unit: str
) -> Iterator[tuple[Any, Any]]:
    """Each item with the work's result, as they come."""
    if executor is None:
        results = ((item, work(item)) for item in items)
    else:
        futures = {executor.submit(work, item): item for item in items}
        results = ((futures[future], future.result()) for future in as_completed(futures))
    return iter(tqdm(results, what, len(items), unit=unit, disable=not items))


def _simulate(quick: bool, wanted: ahead.Wanted) -> None:
    with fewer_trials(quick):
        ahead.prepare(wanted)  # any trouble shows again when the page is recorded


def _source_digest() -> str:
    folders = [Path(package.__file__ or "").parent for package in (bl, bootlab_widgets)]
    folders.append(assets.shared_file("voila/templates/bootlab"))
    files = [
        path for folder in folders for path in sorted(folder.rglob("*.*")) if "__pycache__" not in path.parts
    ]
    return digest(b"".join(path.read_bytes() for path in files if path.is_file()))
