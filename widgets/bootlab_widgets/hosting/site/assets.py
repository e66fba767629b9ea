"""The scripts, styles and licences that every page of a site shares."""

import hashlib
import io
import re
import shutil
import subprocess
import tarfile
import tempfile
import urllib.request
from collections.abc import Iterator
from contextlib import suppress
from importlib.metadata import distribution
from pathlib import Path

from ipywidgets.embed import DEFAULT_EMBED_REQUIREJS_URL
from jupyter_core.paths import jupyter_path
from platformdirs import user_cache_path

import bootlab as bl
from bootlab_widgets.log import cause_of
from bootlab_widgets.shell.page import STATIC

# No wheel has this script, which shows widgets without Jupyter.
PACKAGE, SCRIPT = "@jupyter-widgets/html-manager@1.0.15", "dist/embed-amd.js"
SHA256 = "ca87dff57c70ffb2658794fde0eab0e27e5f5472a1f5df7ab2b08e1039fc4b72"
PUBLIC_COPY = f"{DEFAULT_EMBED_REQUIREJS_URL.partition('@jupyter-widgets')[0]}{PACKAGE}/{SCRIPT}"
# The parts of it that a page needs.
MODULES = ("@jupyter-widgets/html-manager", "@jupyter-widgets/controls", "@jupyter-widgets/base")
WIDGET_LIBRARIES = ("bqplot", "bqscales", "anywidget")
MOST_BYTES, PATIENCE_SECONDS = 2**25, 120


def shared_file(path: str) -> Path:
    """One that a package has put into Jupyter's data folder."""
    for folder in jupyter_path():
        if Path(folder, path).exists():
            return Path(folder, path)
    raise FileNotFoundError(f"{path} is missing from Jupyter's data folder; install bootlab again")


def assets(local_copy: Path | None) -> dict[str, bytes]:
    template = shared_file("voila/templates/bootlab")
    sheets = [shared_file(f"nbconvert/templates/lab/static/{name}.css") for name in ("theme-light", "index")]
    sheets += [template / "lesson.css", template / "embed.css", STATIC / "site" / "site.css"]
    dark = b"@media screen {%s}" % (template / "dark.css").read_bytes()
    files = {
        **_modules(widget_script(local_copy)),
        "require.min.js": shared_file("voila/templates/base/static/require.min.js").read_bytes(),
        "site.css": b"\n".join([*(sheet.read_bytes() for sheet in sheets), dark]),
        "site.js": b"\n".join(path.read_bytes() for path in sorted(STATIC.glob("site/page/*.js"))),
    }
    files |= {
        f"{name}.js": shared_file(f"nbextensions/{name}/index.js").read_bytes() for name in WIDGET_LIBRARIES
    }
    files |= {f"licences/{name}": text for name, text in _licences()}
    return {f"assets/{name}": content for name, content in files.items()} | {".nojekyll": b""}


def _modules(script: bytes) -> dict[str, bytes]:
    """The script is files joined, a third of them unused. Apart, a browser can read them side by side."""
    files = re.split(rb"\n//# sourceMappingURL=\S+\s*", script)
    return {f"{name}.js": file for name in MODULES for file in files if f'define("{name}",'.encode() in file}


def _licences() -> Iterator[tuple[str, bytes]]:
    for name in ("bootlab", "ipywidgets", *WIDGET_LIBRARIES, "voila", "nbconvert"):
        for file in distribution(name).files or ():
            if file.name.startswith("LICENSE") and ".dist-info" in str(file):
                yield f"{name}.txt", file.read_binary()
    for name in ("@jupyter-widgets/jupyterlab-manager", *WIDGET_LIBRARIES):
        with suppress(FileNotFoundError):  # these list the libraries that are bundled into each script
            bundled = shared_file(f"labextensions/{name}/static/third-party-licenses.json")
            yield f"bundled-in-{name.strip('@').partition('/')[0]}.json", bundled.read_bytes()


def widget_script(local_copy: Path | None) -> bytes:
    """From the named file; or else from the cache, through npm, or from the copy that ipywidgets names."""
    if local_copy:
        return _checked(local_copy.read_bytes(), str(local_copy))
    kept, failures = user_cache_path("bootlab", appauthor=False) / f"embed-amd-{SHA256[:12]}.js", []
    for source, fetch in (("the cache", kept.read_bytes), ("npm", _through_npm), (PUBLIC_COPY, _download)):
        try:
            script = _checked(fetch(), "it")
        except (OSError, ValueError, subprocess.SubprocessError) as error:
            failures.append(f"{source} ({cause_of(error)})")
            continue
        with suppress(OSError):
            kept.parent.mkdir(parents=True, exist_ok=True)
            kept.write_bytes(script)
        return script
    raise OSError(
        f"cannot get {SCRIPT} of {PACKAGE} from {' or '.join(failures[1:])}; "
        "download it elsewhere, and name it with --widget-script"
    )


def _checked(content: bytes, name: str) -> bytes:
    """npm's archive of the package will do too."""
    with (
        suppress(tarfile.TarError, KeyError, EOFError),
        tarfile.open(fileobj=io.BytesIO(content), mode="r:gz") as archive,
    ):
        content = member.read(MOST_BYTES) if (member := archive.extractfile(f"package/{SCRIPT}")) else content
    if hashlib.sha256(content).hexdigest() != SHA256:
        raise bl.InputError(
            f"{name} is not {SCRIPT} of {PACKAGE}, since its SHA-256 differs; get that very version"
        )
    return content


def _through_npm() -> bytes:
    if (npm := shutil.which("npm")) is None:
        raise FileNotFoundError("it is not installed")
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(
            [npm, "pack", PACKAGE], cwd=folder, capture_output=True, check=True, timeout=PATIENCE_SECONDS
        )
        return next(Path(folder).glob("*.tgz")).read_bytes()


def _download() -> bytes:
    with urllib.request.urlopen(PUBLIC_COPY, timeout=PATIENCE_SECONDS) as reply:
        return reply.read(MOST_BYTES)
