"""Starting real GIMP on a profile of its own, with what was built.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from . import BUILD, CHECKOUT, babl_cache

PLUG_IN = BUILD / "src/plug-in/guided-filter"
MODULE = BUILD / "src/operations/guided-filter.so"
CACHE = BUILD / "tests/cache"

# A new profile asks every plug-in what it offers, unless it has this record, and
# its gimprc names the language in which the record was made.
PLUGINRC = BUILD / "tests/pluginrc"
PLUGINRC_LANGUAGE = BUILD / "tests/pluginrc-language"


# What GIMP 3.0 prints without this project too: Script-Fu's remarks on stock
# scripts and on calls, and the untidy end of a batch that has failed.
NOT_OURS = r"^\(script-fu|gimp_flush\(\): error|gimp_finalize: list of contexts"


def complaints(output):
    """The lines in which GLib, GTK, GEGL or GIMP report a programming error."""
    found = re.findall(r"^.*(?:CRITICAL|-WARNING \*\*|fatal error).*$", output, re.M)
    return [line for line in found if not re.search(NOT_OURS, line)]


def pkg_config(*arguments):
    return subprocess.check_output(["pkg-config", *arguments], text=True).strip()


class Profile:
    """A temporary GIMP profile, for a `with` statement.

    `gimprc` is added to its settings, and other keywords to the environment.
    """

    def __init__(self, plug_in=True, module=True, gimprc="", **environment):
        self.has_all_plug_ins = True
        self.folder = Path(tempfile.mkdtemp(prefix="guided-filter-"))
        self.plug_in_folder = self.folder / "plug-ins/guided-filter"
        self.module_folder = self.folder / "data/gegl-0.4/plug-ins"
        self.environment = {
            **os.environ,
            "GIMP3_DIRECTORY": str(self.folder),
            "XDG_DATA_HOME": str(self.folder / "data"),
            "XDG_CACHE_HOME": str(CACHE),
            "PYTHONPATH": f"{CHECKOUT}/tests:{CHECKOUT}/docs",
            "LANGUAGE": "en",
            **environment,
        }
        # Inside a hastened GIMP this lacks modules, without which no GIMP starts.
        self.environment.pop("GEGL_PATH", None)

        babl_cache.fill(CACHE)
        # With babl's lookup tables on, the cache costs a plug-in more than it saves.
        self.set_for_plug_ins(XDG_CACHE_HOME=CACHE / "plug-ins")

        if plug_in:
            self.plug_in_folder.mkdir(parents=True)
            shutil.copy2(PLUG_IN, self.plug_in_folder)
        if module and MODULE.exists():
            self.module_folder.mkdir(parents=True)
            shutil.copy2(MODULE, self.module_folder)
        if PLUGINRC_LANGUAGE.exists():
            shutil.copy(PLUGINRC, self.folder)
            gimprc += PLUGINRC_LANGUAGE.read_text()

        version = pkg_config("--modversion", "gimp-3.0")
        (self.folder / "gimprc").write_text(
            f'(config-version "{version}")\n(show-welcome-dialog no)\n'
            f"(check-updates no)\n{gimprc}\n")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        language = re.search(r'^\(prev-language "en-.*\n',
                             (self.folder / "gimprc").read_text(), re.M)
        if (language and self.has_all_plug_ins and not PLUGINRC_LANGUAGE.exists()
                and (self.folder / "pluginrc").exists()):
            shutil.copy(self.folder / "pluginrc", PLUGINRC)
            PLUGINRC_LANGUAGE.write_text(language[0])
        shutil.rmtree(self.folder, ignore_errors=True)

    def set_for_plug_ins(self, **environment):
        (self.folder / "environ").mkdir(exist_ok=True)
        (self.folder / "environ/tests.env").write_text(
            "".join(f"{name}={value}\n" for name, value in environment.items()))

    def hasten(self, keep_loaders=False):
        """Spares each plug-in most of its start, so this is not for benchmarks. babl
        would take half a second to learn whether its lookup tables pay, and GEGL's
        loaders link large libraries."""
        stock = Path(pkg_config("--variable=pluginsdir", "gegl-0.4"))
        chosen = self.folder / "gegl-modules"
        chosen.mkdir()
        for pattern in ["*"] if keep_loaders else ["gegl-*", "transformops*"]:
            for path in stock.glob(pattern):
                (chosen / path.name).symlink_to(path)

        self.environment["BABL_LUT"] = "0"
        self.set_for_plug_ins(GEGL_PATH=f"{chosen}:{self.module_folder}",
                              XDG_CACHE_HOME=CACHE)

    def use_stock_plug_ins(self, *names):
        """GIMP starts far sooner without the others that it comes with. A name may
        be a pattern."""
        stock = pkg_config("--variable=gimplibdir", "gimp-3.0")
        (self.folder / "plug-ins").mkdir(exist_ok=True)
        for name in names:
            for path in Path(stock, "plug-ins").glob(name):
                (self.folder / "plug-ins" / path.name).symlink_to(path)

        if self.has_all_plug_ins:
            self.has_all_plug_ins = False
            with open(self.folder / "gimprc", "a") as gimprc:
                print('(plug-in-path "${gimp_dir}/plug-ins")', file=gimprc)

    def add_batch_command(self):
        """Puts guided-batch on the PATH, as it is installed."""
        (self.folder / "bin").mkdir()
        (self.folder / "bin/guided-batch").symlink_to(BUILD / "src/batch/guided-batch")
        self.environment["PATH"] = f"{self.folder}/bin:{os.environ['PATH']}"

    def speak(self, language):
        """Installs the catalogs, and sets a locale with a decimal comma. In the C
        locale, nothing would be translated."""
        locale = BUILD / "tests/locales/de_DE.UTF-8"
        if not (locale / "LC_NUMERIC").exists():
            locale.parent.mkdir(parents=True, exist_ok=True)
            subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", locale],
                           check=True)
        self.environment.update(LOCPATH=str(locale.parent), LC_ALL=locale.name,
                                LANGUAGE=language,
                                XDG_CACHE_HOME=str(CACHE / "comma"))
        babl_cache.copy_for_a_decimal_comma(CACHE, CACHE / "comma")

        for home in self.plug_in_folder, self.module_folder / "guided-filter":
            for catalog in BUILD.glob("po/*.mo"):
                folder = home / "locale" / catalog.stem / "LC_MESSAGES"
                folder.mkdir(parents=True)
                shutil.copy(catalog, folder / "guided-filter.mo")

    def batch(self, interpreter, code, **options):
        """Runs GIMP to its end. `options` are those of subprocess.run()."""
        command = ["gimp-console", "--no-data", "--quit",
                   f"--batch-interpreter={interpreter}", f"--batch={code}"]
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE,
                   "timeout": 3000, **options}
        return subprocess.run(command, env=self.environment, text=True,
                              errors="replace", stdin=subprocess.DEVNULL, **options)

    def script_fu(self, code, **options):
        return self.batch("plug-in-script-fu-eval", code, **options)

    def python(self, code, **options):
        return self.batch("python-fu-eval", code, **options)

    def call(self, module, function, *arguments):
        """Calls a Python function inside GIMP, and returns what it printed."""
        code = f"import {module}; {module}.{function}(*{arguments!r})"
        ended = self.python(f"{code}; import sys; sys.stdout.flush()")
        if ended.returncode != 0:
            sys.exit(f"GIMP failed in {module}.{function}:\n{ended.stderr}")
        return ended.stdout
