"""Inside GIMP: from a file to one plain layer.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from __future__ import annotations

import shutil
import tempfile
from typing import Any

from gi.repository import Gimp, Gio

from batch.formats import LAYERED, Header, format_of
from batch.headers import read_header
from batch.protocol import Problem, check_is_single


def run(procedure: Gimp.Procedure, **arguments: Any) -> Any:
    """Returns the procedure's first result."""
    config = procedure.create_config()
    config.set_property("run-mode", Gimp.RunMode.NONINTERACTIVE)
    for name, value in arguments.items():
        if isinstance(value, list):
            config.set_core_object_array(name, value)
        else:
            config.set_property(name, value)

    results = procedure.run(config)
    if results.index(0) != Gimp.PDBStatusType.SUCCESS:
        raise Problem(Gimp.get_pdb().get_last_error())
    return results.index(1) if results.length() > 1 else None


def is_floating(image: Gimp.Image) -> bool:
    return bool(image.get_precision() >= Gimp.Precision.HALF_LINEAR)


def is_opaque(layer: Gimp.Layer) -> bool:
    if not layer.has_alpha():
        return True
    image = layer.get_image()
    image.select_item(Gimp.ChannelOps.REPLACE, layer)
    Gimp.Selection.invert(image)
    is_whole: bool = Gimp.Selection.is_empty(image)
    Gimp.Selection.none(image)
    return is_whole


def merge(image: Gimp.Image) -> Gimp.Layer:
    """Leaves one plain layer that holds what the image shows."""
    layer, *others = image.get_layers()
    bounds = *layer.get_offsets()[1:], layer.get_width(), layer.get_height()
    if (not others and bounds == (0, 0, image.get_width(), image.get_height())
            and layer.get_visible() and layer.get_opacity() == 100
            and type(layer) is Gimp.Layer
            and not layer.get_mask() and not layer.get_filters()):
        return layer

    layer = Gimp.Layer.new_from_visible(image, image, layer.get_name())
    image.insert_layer(layer, None, 0)
    keep_only(layer)
    if is_opaque(layer):
        layer.flatten()
    return layer


def patched(path: str, patches: dict[int, bytes], folder: str) -> str:
    handle, copy = tempfile.mkstemp(".tif", dir=folder)
    with open(handle, "wb") as target, open(path, "rb") as source:
        shutil.copyfileobj(source, target)
        for place, patch in patches.items():
            target.seek(place)
            target.write(patch)
    return copy


def load(path: str, folder: str,
         keep_palette: bool = False) -> tuple[Gimp.Layer, Header]:
    """What the file shows, as the one layer of a new image. `folder` is scratch."""
    header = read_header(path)
    readable = patched(path, header.patches, folder) if header.patches else path
    try:
        image = run(Gimp.get_pdb().lookup_procedure("gimp-file-load"),
                    file=Gio.File.new_for_path(readable))
    except Problem as problem:
        raise Problem(f"GIMP cannot read the file: {problem}") from None
    if header.is_cmyk and not image.get_simulation_profile():
        raise Problem("The file is CMYK with no profile, so its colors are unknown. "
                      "Convert it to RGB, or embed its profile.")
    if not image.get_layers():
        raise Problem("The file has no layer.")
    if (header.format or format_of(path)) not in {*LAYERED, "tif"}:
        check_is_single(len(image.get_layers()))

    image.undo_disable()
    image.policy_rotate(False)
    if floating := image.get_floating_sel():
        Gimp.floating_sel_anchor(floating)
    for channel in image.get_channels():
        channel.set_visible(False)
    Gimp.Selection.none(image)
    if image.get_base_type() == Gimp.ImageBaseType.INDEXED and not keep_palette:
        image.convert_rgb()
    layer = merge(image)

    # Radiance has no transparency.
    if header.format == "hdr" and not is_opaque(layer):
        raise Problem("GIMP loads this Radiance file as an empty picture. If the file "
                      "is whole, convert it to OpenEXR, or use GIMP 3.2.")

    # Of JPEG XL, GIMP loads as floating point what was stored with loss.
    if header.format == "jxl":
        header = header._replace(is_lossless=not is_floating(image))
    return layer, header


def keep_only(layer: Gimp.Layer) -> None:
    for other in layer.get_image().get_layers():
        if other != layer:
            layer.get_image().remove_layer(other)
