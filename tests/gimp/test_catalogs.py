"""The catalogs, against the template and against GIMP's own translations.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import collections
import gettext
import io
import re
import subprocess

import pytest

from gimp.documents import Gimp
from harness import CHECKOUT, tools

TEMPLATE = CHECKOUT / "po/guided-filter.pot"
LANGUAGES = sorted(path.stem for path in TEMPLATE.parent.glob("*.po"))

# The labels that every dialog has, and the buttons that libgimp adds to it.
SHARED_LABELS = ["_Preset", "Sho_w", "Split _view"]
GIMPS_BUTTONS = ["_Help", "_Reset", "_Cancel", "_OK", "_Load Saved Settings",
                 "_Save Settings"]

pytestmark = pytest.mark.parametrize("language", LANGUAGES)


def catalog(language):
    """Each English text and its translation. msgfmt checks the formats."""
    compiled = subprocess.check_output(
        ["msgfmt", "--check", "--output-file=-", TEMPLATE.with_name(f"{language}.po")])
    entries = gettext.GNUTranslations(io.BytesIO(compiled))._catalog
    return {english: text for english, text in entries.items() if english}


def gimps_catalog(domain, language):
    return gettext.translation(domain, Gimp.locale_directory(), [language])


def mnemonics(label):
    return re.findall("_(.)", label.lower())


def clashes(labels):
    counts = collections.Counter(key for label in labels for key in mnemonics(label))
    return [label for label in labels
            if any(counts[key] > 1 for key in mnemonics(label))]


def procedures():
    return [Gimp.get_pdb().lookup_procedure(f"plug-in-guided-{tool}")
            for tool in tools()]


def test_it_is_listed_and_complete_with_nothing_fuzzy(language):
    assert language in TEMPLATE.with_name("LINGUAS").read_text().split("\n")
    subprocess.run(["msgcmp", TEMPLATE.with_name(f"{language}.po"), TEMPLATE],
                   check=True)


def test_it_keeps_formats_mnemonics_and_ellipses(language):
    def shape(text):
        return (re.findall(r"%[.\d]*[sdfg]", text), len(mnemonics(text)),
                text.endswith(("...", "…")), "<" in text, "&" in text)

    assert [text for english, text in catalog(language).items()
            if shape(text) != shape(english)] == []


def test_it_has_gimps_words(language):
    ours, gimps = catalog(language), gimps_catalog("gimp30", language)
    for word in "Layer", "Channel", "Selection":
        assert ours[word] == gimps.gettext(word)

    # GIMP 3.2 writes the Chinese for "mask" with another character than 3.0 does.
    quick_mask = gimps.gettext("Quick Mask").lower().replace("蒙板", "蒙版")
    assert [text for english, text in ours.items()
            if "Quick Mask" in english and quick_mask not in text.lower()] == []


def test_the_mnemonics_of_each_dialog_differ(language):
    ours, libgimps = catalog(language), gimps_catalog("gimp30-libgimp", language)
    buttons = [libgimps.gettext(label) for label in GIMPS_BUTTONS]

    for procedure in procedures():
        labels = [spec.nick for spec in procedure.get_arguments()[3:]
                  if spec.nick not in SHARED_LABELS]
        if procedure.find_argument("skin-red"):
            labels += ["More op_tions", "Pick ski_n color", "_Find the skin"]
        if procedure.find_argument("subsample") or procedure.find_argument("hints"):
            labels.append("More op_tions")
        labels = [ours[label] for label in SHARED_LABELS + labels]

        # In some languages, GIMP's buttons clash among themselves.
        assert set(clashes(labels + buttons)) & set(labels) == set()


def test_the_mnemonics_of_each_menu_differ(language):
    ours, menus = catalog(language), collections.defaultdict(list)
    for procedure in procedures():
        menus[procedure.get_menu_paths()[0]].append(ours[procedure.get_menu_label()])
    assert [label for labels in menus.values() for label in clashes(labels)] == []
