"""Smooth Skin on real faces, with red spots added to them.

SPDX-License-Identifier: GPL-3.0-or-later
"""

from pathlib import Path

import numpy as np
from harness import run
from harness.faces import Face, fine_texture, spot_left
from harness.photos import load
from harness.scores import print_table, thirds

# Model-labelled, in shares of the photo's width: both eyes, and a patch of hair or
# scarf. These are the PPM-100 portraits at hand whose eyes both show, without
# glasses or paint, at least 75 pixels apart.
FACES = {
    "14561870264": (0.404, 0.261, 0.495, 0.255, 0.412, 0.115),
    "16033420983": (0.504, 0.233, 0.669, 0.222, 0.398, 0.347),
    "2133184216": (0.427, 0.292, 0.573, 0.310, 0.600, 0.163),
    "2286375093": (0.430, 0.242, 0.524, 0.241, 0.469, 0.136),
    "2597446670": (0.264, 0.530, 0.484, 0.558, 0.440, 0.357),
    "2712595293": (0.413, 0.274, 0.519, 0.299, 0.605, 0.272),
    "27128793201": (0.551, 0.619, 0.620, 0.612, 0.496, 0.588),
    "4082044950": (0.426, 0.602, 0.591, 0.610, 0.495, 0.343),
    "48020524488": (0.483, 0.468, 0.549, 0.479, 0.480, 0.366),
    "48624730818": (0.397, 0.359, 0.574, 0.291, 0.741, 0.331),
    "50412671508": (0.424, 0.324, 0.586, 0.324, 0.682, 0.388),
    "7085121445": (0.389, 0.636, 0.552, 0.601, 0.723, 0.407),
}


def scores_of(photo: np.ndarray, places: tuple[float, ...], tool: str,
              **values: float) -> list[float]:
    left, right, hair = np.reshape(places, (3, 2)) * photo.shape[1]
    face = Face(left, right)
    result = run(tool, photo, **values)
    change = 255 * np.abs(result - photo).mean(axis=2)
    skin = [face.patch(*place, 0.12) for place in Face.CHEEKS]
    spotted = photo + sum(face.spot(photo, *place) for place in Face.CHEEKS)
    retouched = run(tool, spotted, **values)
    return [
        float(np.mean([spot_left((spotted - photo)[at], (retouched - result)[at])
                       for at in skin])),
        float(np.mean([fine_texture(result[at]) / fine_texture(photo[at])
                       for at in skin])),
        float(np.mean([change[face.patch(side, 0, 0.1)].mean()
                       for side in (-0.5, 0.5)])),
        float(change[face.around(hair, 0.12)].mean()),
    ]


def report(images: Path) -> None:
    rows: dict[str, list[list[float]]] = {}
    for path, name in thirds(images.glob("cutouts/input/portrait-*")):
        if places := FACES.get(path.stem.removeprefix("portrait-")):
            photo = load(path)
            scores = scores_of(photo, places, "skin")
            part = "set aside" if "*" in name else "tuned on"
            rows.setdefault(f"Smooth Skin, {part}", []).append(scores)

            radius = int(6.5 * np.sqrt(photo[..., 0].size / 1e6))
            rows.setdefault("Guided Filter", []).append(
                scores_of(photo, places, "filter", radius=radius, epsilon=0.002))

    print_table(
        ["Tool", "Faces", "Spot left", "Texture kept", "Eyes", "Hair"],
        [[name, len(scores),
          *(f"{np.median(column):.2f} ({worst(column):.2f})" for column, worst
            in zip(np.transpose(scores), (max, min, max, max)))]
         for name, scores in rows.items()])
