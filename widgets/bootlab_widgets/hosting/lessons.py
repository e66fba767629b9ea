"""Where the lessons are, and copying them for a user to edit."""

import shutil
from pathlib import Path

from bootlab_widgets import course

_PACKAGE = Path(__file__).parents[1]
# A wheel carries the notebooks inside the package; a checkout keeps them at its top.
FOLDER = _PACKAGE / "notebooks" if (_PACKAGE / "notebooks").is_dir() else _PACKAGE.parents[1] / "notebooks"
FRONT_PAGE = course.FRONT_PAGE.notebook
VOILA_SETTINGS = {
    "template": "bootlab",
    # Voila writes a requested theme into the page as markup, so the template reads it in the browser instead.
    "allow_theme_override": "NO",
    "allow_template_override": "NOTEBOOK",
    "extension_allowlist": [
        "@jupyter-widgets/jupyterlab-manager",
        "@voila-dashboards/widgets-manager7",
        "@voila-dashboards/widgets-manager8",
        "anywidget",
        "bqplot",
        "bqscales",
    ],
}


def names() -> list[str]:
    return sorted(page.notebook for page in course.PAGES)


def own_notebooks(folder: Path) -> list[str]:
    return sorted(path.name for path in folder.glob("[!.]*.ipynb") if path.is_file())


def added_notebooks(folder: Path) -> list[str]:
    """Those that are not copies of the course's."""
    return [name for name in own_notebooks(folder) if name not in names()]


def check_own(folder: Path) -> None:
    if not own_notebooks(folder):
        raise ValueError(
            f"{folder} is not a folder with notebooks; bootlab lab {folder} copies the lessons there"
        )


def copy_to(folder: Path) -> tuple[list[str], list[str]]:
    """Copy the lessons that the folder lacks. Returns the names copied, and those left as they were."""
    folder.mkdir(parents=True, exist_ok=True)
    kept = [name for name in names() if (folder / name).exists() or (folder / name).is_symlink()]
    copied = [name for name in names() if name not in kept]
    for name in copied:
        shutil.copyfile(FOLDER / name, folder / name)
    return copied, kept
