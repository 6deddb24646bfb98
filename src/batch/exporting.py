"""Inside GIMP: from a result to a file that holds all of it.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from __future__ import annotations

from gi.repository import Babl, Gegl, Gimp, Gio

from batch.formats import LAYERED, ending_of
from batch.loading import is_opaque, keep_only, load, merge, run
from batch.protocol import Problem

# The exporters that take settings from here, and are known to write what they get.
EXPORTERS = {"avif": "heif-av1", "heic": "heif", "heif": "heif", "jpe": "jpeg",
             "jpeg": "jpeg", "jpg": "jpeg", "jxl": "jpegxl", "png": "png",
             "tif": "tiff", "tiff": "tiff", "webp": "webp"}

# The formats that have no transparency.
OPAQUE = set("eps hdr jpe jpeg jpg pbm pcc pcx pfm pgm pnm ppm ps".split())

# How far a picture that is read back may be from the one written, on average.
# A palette of 256 colors stays well within that.
TOLERANCE = 0.03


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


def thumbnail_of(layer: Gimp.Layer) -> bytes:
    """In sRGB, with the colors weighted by alpha."""
    width, height = layer.get_width(), layer.get_height()
    scale = min(1, max(64 / max(width, height), 1 / min(width, height)))
    rect = Gegl.Rectangle.new(0, 0, round(width * scale), round(height * scale))
    return bytes(layer.get_buffer().get(rect, scale, "R'aG'aB'aA u8",
                                        Gegl.AbyssPolicy.CLAMP))


def check_written(layer: Gimp.Layer, path: str, folder: str) -> None:
    """Many exporters report success after they have lost a part of the picture."""
    try:
        written = load(path, folder)
    except Problem:
        loss = "cannot read back what it writes"
    else:
        wanted, found = thumbnail_of(layer), thumbnail_of(written)
        if (written.get_width(), written.get_height()) != (layer.get_width(),
                                                           layer.get_height()):
            loss = "changes the picture's size"
        elif is_opaque(written) and not is_opaque(layer):
            loss = "loses the transparency"
        elif (sum(abs(a - b) for a, b in zip(wanted, found))
              > TOLERANCE * 255 * len(wanted)):
            loss = "changes the picture's colors"
        else:
            return
    raise Problem(f"GIMP {loss} in the format {ending_of(path)!r}. "
                  "Choose another with --format.")


def fit_to_format(layer: Gimp.Layer, ending: str) -> Gimp.Layer:
    """An exporter drops a mask, alpha or a profile that its format cannot hold."""
    image = layer.get_image()
    if ending in LAYERED and ending != "ora":
        return layer

    if layer.get_mask():
        layer.remove_mask(Gimp.MaskApplyMode.APPLY)
    if ending not in LAYERED:
        layer = merge(image)
    if ending in OPAQUE and layer.has_alpha():
        Gimp.context_set_background(Gegl.Color.new("white"))
        layer.flatten()
    if ending == "pgm" and not layer.is_gray():
        image.convert_grayscale()
    if ending == "webp" and layer.is_gray():  # It would be RGB with a gray profile.
        image.convert_rgb()
    return layer


def export(result: Gimp.Drawable, path: str, folder: str, is_exact: bool) -> None:
    """`is_exact` is for labels and mattes, which want no lossy compression."""
    ending = ending_of(path)
    layer = result if result.is_layer() else as_gray_layer(result)
    image = layer.get_image()
    keep_only(layer)
    layer = fit_to_format(layer, ending)
    image.set_selected_layers([layer])

    pdb = Gimp.get_pdb()
    name = f"file-{EXPORTERS.get(ending)}-export"
    exporter = pdb.lookup_procedure(
        name if pdb.procedure_exists(name) else "gimp-file-save")
    preferences = {"include-color-profile": Gimp.export_color_profile(),
                   "include-exif": Gimp.export_exif(),
                   "include-iptc": Gimp.export_iptc(),
                   "include-xmp": Gimp.export_xmp()}
    settings = {key: is_wanted and result.is_layer()
                for key, is_wanted in preferences.items()}
    settings["include-thumbnail"] = False
    if is_exact:
        settings["lossless"] = True
        settings["pixel-format"] = "rgb"  # HEIF and AVIF would round to YUV.
    try:
        run(exporter, image=image, file=Gio.File.new_for_path(path),
            **{key: value for key, value in settings.items()
               if exporter.find_argument(key)})
    except Problem as problem:
        raise Problem(f"GIMP cannot write the format {ending!r}: {problem}") from None

    if ending not in EXPORTERS and ending not in LAYERED:
        check_written(layer, path, folder)
