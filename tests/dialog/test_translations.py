"""GIMP in other languages, and in a locale with a decimal comma.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import contextlib

import numpy as np
import pytest

from dialog.driver import Gimp
from harness import pages
from harness.examples import FACE
from reference import guided


@contextlib.contextmanager
def speaking(language, *stock_plug_ins):
    gimp = Gimp()
    gimp.profile.speak(language)
    gimp.profile.use_stock_plug_ins(*stock_plug_ins)

    with gimp:
        gimp.show(FACE, "float-non-linear")
        yield gimp
        assert gimp.complaints() == []

        # GIMP closes the pipe once it has a plug-in's result. Whether libgimp's
        # goodbye still gets through is a race, in any plug-in.
        log = gimp.log().replace(gimp.profile.folder.name, "").splitlines()
        assert [line for line in log
                if "guided" in line and "gimp_flush()" not in line] == []


def refusal(gimp):
    """What Refine Edge says with nothing selected."""
    return gimp.run("""
        try:
            call("refine-edge", layer)
        except Refused as error:
            message = str(error)
        message""")


def assert_top_layer_is(gimp, expected):
    assert np.abs(gimp.run("read(image.get_layers()[0])") - expected).max() < 1e-4


def test_chinese_menus_and_messages():
    with speaking("zh_CN") as gimp:
        assert gimp.menu("选择(S)", "调整边缘(E)…")
        assert gimp.menu("滤镜(R)", "引导滤波", "去雾(H)…")
        assert "去雾（实时）..." in [
            item.name for submenu in gimp.menu("滤镜(R)", "引导滤波").children
            for item in submenu.children]
        assert "没有选中任何内容" in refusal(gimp)


def test_a_language_with_no_catalog_is_english_with_no_warning():
    with speaking("nl") as gimp:
        assert gimp.menu("Filters", "Vervagen", "Guided Filter...")
        assert "Nothing is selected" in refusal(gimp)


@pytest.fixture(scope="module")
def german():
    with speaking("de", "script-fu") as gimp:
        assert gimp.run("import locale; locale.localeconv()['decimal_point']") == ","
        yield gimp


def test_german_menus_and_messages(german):
    german.show(FACE)
    assert german.menu("Filter", "Weichzeichnen", "Geführter Filter …")
    assert "ist nichts ausgewählt" in refusal(german)


def test_a_decimal_comma_leaves_a_scripts_numbers_alone(german):
    [recipe] = [block for block in pages.blocks("scheme")
                if block.page == "scripting.md" and block.heading == "Smooth a layer"]
    german.show(FACE, "float-non-linear")
    german.run("script_fu(text)", text=recipe.code)
    assert_top_layer_is(german, guided(FACE, None, 6, 0.004))


def test_a_decimal_comma_leaves_presets_and_stored_settings_alone(german):
    german.show(FACE, "float-non-linear")
    dialog = german.open_tool("filter")
    dialog.find("combo box", "Voreinstellung").choose("Feine Struktur mildern")
    dialog.says("Kontrast unter etwa 4,5")
    dialog.find("spin button", "Radius").value = 10
    expected = guided(FACE, None, 10, 0.002)
    dialog.accept()
    assert_top_layer_is(german, expected)

    german.show(FACE, "float-non-linear")
    german.run("call('filter', layer, run_mode=Gimp.RunMode.WITH_LAST_VALS); None")
    assert_top_layer_is(german, expected)
