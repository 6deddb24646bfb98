"""GEGL operations as filters on a drawable, inside GIMP.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from gimp.documents import Gimp, read


def set_values(effect, **values):
    for name, value in values.items():
        effect.get_config().set_property(name.replace("_", "-"), value)
    effect.update()


def new_filter(drawable, operation, aux=None, **values):
    """A filter for the drawable's append_filter() or merge_filter()."""
    effect = Gimp.DrawableFilter.new(drawable, operation, "")
    if aux:
        effect.set_aux_input("aux", aux)
    set_values(effect, **values)
    return effect


def add_filter(drawable, operation, **values):
    effect = new_filter(drawable, operation, **values)
    drawable.append_filter(effect)
    return effect


def visible(image):
    """The colors that the canvas shows, live filters included."""
    layer = Gimp.Layer.new_from_visible(image, image, "Visible")
    pixels = read(layer)
    layer.delete()
    return pixels[..., 0] if pixels.shape[2] == 2 else pixels[..., :3]
