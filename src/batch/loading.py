"""Inside GIMP: from a file to one plain layer.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from __future__ import annotations

from typing import Any

from gi.repository import Gimp, Gio

from batch.headers import check_is_single, read_header
from batch.protocol import Problem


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


def load(path: str, folder: str, keep_palette: bool = False) -> Gimp.Layer:
    """What the file shows, as the one layer of a new image. `folder` is scratch."""
    header = read_header(path, folder)
    image = run(Gimp.get_pdb().lookup_procedure("gimp-file-load"),
                file=Gio.File.new_for_path(header.path))
    if header.is_cmyk and not image.get_simulation_profile():
        raise Problem("The file is CMYK with no profile, so its colors are unknown. "
                      "Convert it to RGB, or embed its profile.")
    if not image.get_layers():
        raise Problem("The file has no layer.")
    if not header.is_layered:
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
    return merge(image)


def keep_only(layer: Gimp.Layer) -> None:
    for other in layer.get_image().get_layers():
        if other != layer:
            layer.get_image().remove_layer(other)
