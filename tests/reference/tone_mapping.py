"""Tone mapping of a scene in linear sRGB.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np

from .guided_filter import decode, encode, guided, luma


def tone_mapped(scene, compression, detail, saturation):
    color = np.atleast_3d(np.float64(scene))
    light = decode(luma(encode(color))) if color.shape[2] == 3 else color[..., 0]
    low, median, bright, high = np.log2(np.quantile(light, [0.01, 0.5, 0.9, 0.99]))
    shadows, highlights = median - low, high - median

    exposure = np.log2(light) - median
    stops = exposure.clip(-shadows - 4, highlights + 4)
    base = guided(stops, None, round(0.03 * np.sqrt(light.size)), 0.25, squared=True)

    key = 0.18 * 2**np.clip((shadows - highlights) / 7, -0.6, 0.9)
    below = min(np.log2(key / 0.007) / shadows, 0.9)**(2 * compression)
    above = min(np.log2(1.4 / key) / highlights, 0.9,
                max(np.log2(0.65 / key), 2) / (bright - median))**(2 * compression)
    distance = np.hypot(base, 1.5) - 1.5
    bent = (above + below) / 2 * base + (above - below) / 2 * distance
    shown = key * 2**(bent + detail * (stops - base) + exposure - stops)

    hue = 1 + saturation * (color / light[..., None] - 1)
    value = np.maximum(shown[..., None] * hue, 0)
    rolled_off = np.where(value < 0.45, value, 1 - 0.55**2 / (value + 0.1))
    return rolled_off.reshape(scene.shape)
