"""Inside GIMP: from a result to a picture that a format can hold.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from __future__ import annotations

from gi.repository import Babl, Gegl, Gimp

from batch.formats import DEEP, FLOATING, LAYERED, OPAQUE
from batch.loading import is_floating, keep_only, merge


def as_gray_layer(channel: Gimp.Drawable) -> Gimp.Layer:
    """In a new image, whose stored values are the coverage, with no gamma."""
    width, height = channel.get_width(), channel.get_height()
    is_coarse = channel.get_bpp() == 1
    image = Gimp.Image.new_with_precision(
        width, height, Gimp.ImageBaseType.GRAY,
        Gimp.Precision.U8_NON_LINEAR if is_coarse else Gimp.Precision.U16_NON_LINEAR)
    layer = Gimp.Layer.new(image, channel.get_name(), width, height,
                           Gimp.ImageType.GRAY_IMAGE, 100, Gimp.LayerMode.NORMAL)
    image.insert_layer(layer, None, 0)

    source, target = channel.get_buffer(), layer.get_buffer()
    stored = Babl.format_get_encoding(channel.get_format()).split()[0]
    rect = source.get_extent()
    target.set(rect, "Y' u16",
               source.get(rect, 1, f"{stored} u16", Gegl.AbyssPolicy.NONE))
    target.flush()
    return layer


def as_only_layer(result: Gimp.Drawable) -> Gimp.Layer:
    layer = result if result.is_layer() else as_gray_layer(result)
    keep_only(layer)
    Gimp.Selection.none(layer.get_image())
    return layer


def as_plain_layer(layer: Gimp.Layer) -> Gimp.Layer:
    if layer.get_mask():
        layer.remove_mask(Gimp.MaskApplyMode.APPLY)
    return merge(layer.get_image())


def is_deep(image: Gimp.Image) -> bool:
    return bool(image.get_precision() >= Gimp.Precision.U16_LINEAR)


def convert(image: Gimp.Image, profile: Gimp.ColorProfile) -> None:
    image.convert_color_profile(
        profile, Gimp.ColorRenderingIntent.RELATIVE_COLORIMETRIC, True)


def convert_to_srgb(image: Gimp.Image) -> None:
    if image.get_color_profile():
        convert(image, Gimp.ColorProfile.new_d65_gray_srgb_trc()
                if image.get_base_type() == Gimp.ImageBaseType.GRAY
                else Gimp.ColorProfile.new_rgb_srgb())


def fit_precision(image: Gimp.Image, kind: str) -> None:
    """Linear light bands in 8 bits, and is too dark where profiles are ignored."""
    stays_deep = is_deep(image) and kind in DEEP | FLOATING
    if stays_deep and (kind in FLOATING or not is_floating(image)):
        return

    if image.get_effective_color_profile().is_linear():
        curved = image.get_effective_color_profile().new_srgb_trc_from_color_profile()
        if image.get_precision() != Gimp.Precision.FLOAT_NON_LINEAR:
            image.convert_precision(Gimp.Precision.FLOAT_NON_LINEAR)
        if image.get_color_profile():
            convert(image, curved)
    precision = (Gimp.Precision.U16_NON_LINEAR if stays_deep
                 else Gimp.Precision.U8_NON_LINEAR)
    if image.get_precision() != precision:
        image.convert_precision(precision)


def without_hidden_colors(layer: Gimp.Layer) -> Gimp.Layer:
    """Where a layer is transparent, merging keeps the colors of the one below."""
    image = layer.get_image()
    empty = Gimp.Layer.new(image, "", image.get_width(), image.get_height(),
                           layer.type_with_alpha(), 100, Gimp.LayerMode.NORMAL)
    image.insert_layer(empty, None, 1)
    return merge(image)


def fit_to_format(layer: Gimp.Layer, kind: str) -> Gimp.Layer:
    """An exporter drops a mask, alpha or a profile that its format cannot hold."""
    image = layer.get_image()
    if kind not in LAYERED or (kind == "ora" and not layer.is_group()):
        layer = as_plain_layer(layer)
    if kind in OPAQUE and layer.has_alpha():
        Gimp.context_set_background(Gegl.Color.new("white"))
        layer.flatten()
    if kind == "pgm" and not layer.is_gray():
        image.convert_grayscale()
    if kind == "webp" and layer.is_gray():  # It would be RGB with a gray profile.
        image.convert_rgb()
    return layer
