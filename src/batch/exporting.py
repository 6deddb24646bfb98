"""Inside GIMP: writing a result in the way that its source was stored.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from __future__ import annotations

from typing import NamedTuple

from gi.repository import Gimp, Gio

from batch.checking import TOLERANCE, check_room, check_written
from batch.fitting import (as_only_layer, convert_to_srgb, fit_precision, fit_to_format,
                           is_deep, without_hidden_colors)
from batch.formats import LAYERED, Header, ending_of, format_of
from batch.loading import merge, run
from batch.protocol import Problem, Recipe

# The exporters that take settings from here.
EXPORTERS = {"avif": "heif-av1", "bmp": "bmp", "heic": "heif", "jpg": "jpeg",
             "jxl": "jpegxl", "png": "png", "tif": "tiff", "webp": "webp"}

DEFAULT_QUALITY = 90


class Result(NamedTuple):
    drawable: Gimp.Drawable
    source: Header
    is_cutout: bool
    has_labels: bool


def compression_settings(kind: str, quality: int,
                         layer: Gimp.Layer) -> dict[str, object]:
    deep, has_alpha = is_deep(layer.get_image()), layer.has_alpha()
    heif: dict[str, object] = {
        "quality": quality, "save-bit-depth": 12 if deep else 8,
        "pixel-format": "yuv444" if has_alpha else "yuv420"}
    settings: dict[str, dict[str, object]] = {
        "avif": heif,
        "bmp": {"rgb-format": "rgba-8888" if has_alpha else "rgb-888"},
        "heic": heif,
        "jpg": {"quality": quality / 100},
        # This is libjxl's own distance for a quality.
        "jxl": {"compression": 0.1 + 0.09 * (100 - quality),
                "save-bit-depth": 16 if deep else 8},
        "webp": {"quality": float(quality)},
    }
    return settings.get(kind, {})


def metadata_settings(is_wanted: bool) -> dict[str, object]:
    return {"include-color-profile": is_wanted and Gimp.export_color_profile(),
            "include-exif": is_wanted and Gimp.export_exif(),
            "include-iptc": is_wanted and Gimp.export_iptc(),
            "include-xmp": is_wanted and Gimp.export_xmp(),
            "include-thumbnail": False}


def write(layer: Gimp.Layer, path: str, settings: dict[str, object]) -> None:
    pdb = Gimp.get_pdb()
    name = f"file-{EXPORTERS.get(format_of(path))}-export"
    exporter = pdb.lookup_procedure(
        name if pdb.procedure_exists(name) else "gimp-file-save")
    layer.get_image().set_selected_layers([layer])
    try:
        run(exporter, image=layer.get_image(), file=Gio.File.new_for_path(path),
            **{key: value for key, value in settings.items()
               if exporter.find_argument(key)})
    except Problem as problem:
        raise Problem(f"GIMP cannot write the format {ending_of(path)!r}: "
                      f"{problem}") from None
    finally:
        check_room(path)


def export(result: Result, path: str, recipe: Recipe) -> None:
    kind, is_matte = format_of(path), not result.drawable.is_layer()
    source = result.source if result.source.format == kind else Header()
    quality = recipe.quality or source.quality or DEFAULT_QUALITY

    layer = fit_to_format(as_only_layer(result.drawable), kind)
    image = layer.get_image()
    if recipe.to_srgb:
        convert_to_srgb(image)
    if not result.has_labels:
        fit_precision(image, kind)
    if result.is_cutout and layer.has_alpha() and not layer.get_mask():
        layer = without_hidden_colors(layer)

    settings = {**metadata_settings(not is_matte),
                **compression_settings(kind, quality, layer), **source.storage}
    if result.has_labels or is_matte or (source.is_lossless and not recipe.quality):
        settings["lossless"] = True
        settings["pixel-format"] = "rgb"  # HEIF and AVIF would round to YUV.
    write(layer, path, settings)

    # JPEG has no exact mode, and at a low quality it changes even flat colors.
    if result.has_labels and (kind != "jpg" or is_deep(image)):
        tolerance = 0.0
    else:
        tolerance = TOLERANCE * max(1, 30 / quality)
    check_written(merge(image) if kind in LAYERED else layer, path, tolerance)
