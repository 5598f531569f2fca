"""Install pvrgraph as a stranger would, from the wheel and from git, and run the demo and the web app without Java.

The git install is of the last commit. Nothing outside a temporary folder is changed: the jars are fetched anew.
"""

import json
import os
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

ROOT = Path(__file__).resolve().parent.parent
INSIDE = ("server/jar_lists", "views/render/static", "web/html", "web/static")
SHIPPED = {ROOT / "cypher": "pvrgraph/cypher"} | {
    ROOT / "platform/pvrgraph" / each: f"pvrgraph/{each}" for each in INSIDE
}
CLEAN = {name: value for name, value in os.environ.items() if not name.startswith(("NEO4J_", "JAVA_", "PYTHONPATH"))}


def build_wheel(folder: Path) -> Path:
    """The wheel is built from the source archive, which checks that too."""
    subprocess.run([sys.executable, "-m", "build", "--outdir", folder, ROOT], check=True, stdout=subprocess.DEVNULL)
    return next(folder.glob("*.whl"))


def check_contents(wheel: Path) -> None:
    wanted = {
        f"{target}/{path.relative_to(source).as_posix()}"
        for source, target in SHIPPED.items()
        for path in source.rglob("*")
        if path.is_file()
    }
    with zipfile.ZipFile(wheel) as archive:
        if missing := wanted - set(archive.namelist()):
            sys.exit(f"The wheel lacks {', '.join(sorted(missing))}")
    print(f"The wheel carries all {len(wanted)} files that are not Python.", flush=True)


def install(requirement: str, venv: Path) -> Path:
    """Return the folder of the new environment's programs."""
    subprocess.run([sys.executable, "-m", "venv", venv], check=True)
    programs = Path(sysconfig.get_path("scripts", "venv", {"base": str(venv)}))
    pip: list[str | Path] = [programs / "python", "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, requirement], check=True, cwd=venv, env=CLEAN)
    return programs


def check_web(command: list[str | Path], environment: dict[str, str]) -> None:
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as app:
        try:
            assert app.stdout is not None
            root, token = app.stdout.readline().strip().split("/?")
            for path, sign in {"datasets/karate/families/1": b"<svg", "static/app.js": b"use strict"}.items():
                if sign not in build_opener(ProxyHandler({})).open(f"{root}/{path}?{token}").read():
                    sys.exit(f"The web app does not serve /{path}")
        finally:
            app.terminate()


def run_demo(requirement: str, folder: Path, cache: Path) -> None:
    print(f"Installing {requirement}", flush=True)
    programs = install(requirement, folder / "venv")
    environment = {**CLEAN, "PATH": str(programs), "PVR_HOME": str(folder / "home"), "PVR_CACHE": str(cache)}

    def pvr(*arguments: str) -> bytes:
        return subprocess.check_output([programs / "pvr", *arguments], cwd=folder, env=environment)

    try:
        pvr("demo")
        datasets = json.loads(pvr("list", "--json"))
        pvr("doctor")
        check_web([programs / "pvr", "web", "--port", "0", "--no-browser"], environment)
    finally:
        pvr("server", "stop")
    if not datasets:
        sys.exit("The demo stored nothing.")
    print(f"The demo ran and stored {len(datasets):,} datasets.", flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        wheel = build_wheel(folder / "dist")
        check_contents(wheel)
        run_demo(str(wheel), folder / "wheel", folder / "cache")
        run_demo(f"git+{ROOT.as_uri()}", folder / "git", folder / "cache")


if __name__ == "__main__":
    main()
