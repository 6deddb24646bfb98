"""Smooth Skin.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
import pytest
from scipy.ndimage import gaussian_filter, rotate, zoom

from harness import photos, run
from harness.exposures import noise_like
from harness.faces import Face, fine_texture, spot_left
from harness.scores import largest_difference

HEAD = zoom(photos.sample("astronaut")[:230, 120:340], (3, 3, 1), order=2).clip(0, 1)
FACE = Face((250, 303), (379, 311))
CHEEK = -0.62, 0.42

# Enlarging took the pores, so they are put back.
PORTRAIT = HEAD * (1 + noise_like(HEAD[..., :1], 0.015))

LIGHTS = {
    "as it is": lambda photo: photo,
    "dark skin": lambda photo: photo * np.float32([0.46, 0.38, 0.34]),
    "candlelight": lambda photo: photo * np.float32([1, 0.85, 0.6]),
    "blue shade": lambda photo: photo * np.float32([0.75, 0.85, 1]),
    "gray": lambda photo: photo.mean(axis=2),
    "gray in RGB": lambda photo: photo.mean(axis=2, keepdims=True).repeat(3, axis=2),
}


def share_left(photo, face, **values):
    spot = face.spot(photo, *CHEEK)
    return spot_left(spot, run("skin", photo + spot, **values)
                     - run("skin", photo, **values))


@pytest.mark.parametrize("light", LIGHTS)
def test_a_spot_goes_and_pores_eyes_lips_hair_and_background_stay(light):
    photo = LIGHTS[light](PORTRAIT)
    result, spot = run("skin", photo), FACE.spot(photo, *CHEEK)
    assert spot_left(spot, run("skin", photo + spot) - result) < 0.35

    skin = FACE.patch(*CHEEK, 0.12)
    assert fine_texture(result[skin]) > 0.8 * fine_texture(photo[skin])
    for place in (-0.5, 0), (0.5, 0), (0, 1.05), (0, -1.7), (-1.3, -0.5), (1.9, 0.5):
        assert np.abs(result - photo)[FACE.patch(*place, 0.1)].mean() < 1 / 255, place


@pytest.mark.parametrize("side, loss", [(-1, (0.75, 0.72, 0.64)), (1, (0.76,) * 3)],
                         ids=["blue", "deep"])
def test_the_shaded_half_of_a_face_in_hard_light_is_skin_too(side, loss):
    across = side * (np.arange(PORTRAIT.shape[1]) - FACE.at(0, 0)[0]) / FACE.unit
    shade = np.clip(0.5 + 2 * across, 0, 1)[:, None]
    photo = np.float32(PORTRAIT * (1 - shade * loss))
    mask = run("skin", photo, want="matte")
    for cheek in -1, 1:
        assert mask[FACE.patch(cheek * 0.75, 0.45, 0.08)].mean() > 0.7
    assert mask[FACE.patch(side * 0.4, 1.45, 0.08)].mean() > 0.7
    assert mask[FACE.patch(side * 1.3, -0.5, 0.1)].mean() < 0.2


def test_the_face_keeps_its_shape():
    change = gaussian_filter(run("skin", PORTRAIT) - PORTRAIT, FACE.unit / 5,
                             axes=(0, 1))
    assert 0 < np.abs(change).max() < 8 / 255


def test_beside_a_fold_redness_goes_and_the_fold_stays():
    skin = np.full((300, 300, 3), (0.8, 0.6, 0.5), np.float32)
    fold = 0.12 * np.exp(-((np.arange(300) - 146) / 5)**2 / 2)[:, None] * skin
    photo = np.float32(skin - fold)
    assert share_left(photo, Face((174, 66), (374, 66)), size=44) < 0.35
    assert spot_left(fold, skin - run("skin", photo, size=44)) > 0.85


@pytest.mark.parametrize("worn", ["hat", "sunglasses"])
def test_a_face_is_found_behind(worn):
    photo = PORTRAIT.copy()
    if worn == "hat":
        photo[:round(FACE.at(0, -0.35)[1]), 130:500] = 0.03
    for side in (-0.5, 0.5) if worn == "sunglasses" else ():
        photo[FACE.patch(side, -0.05, 0.35)] = 0.03
    mask = run("skin", photo, want="matte")
    assert mask[FACE.patch(-0.62, 0.6, 0.05)].mean() > 0.7
    assert mask[FACE.patch(0, 1.05, 0.1)].mean() < 0.2 > mask[:, 560:].mean()


def test_the_size_suits_the_face_and_not_the_picture():
    wide = np.pad(PORTRAIT, [(0, 500), (0, 900), (0, 0)], constant_values=0.3)
    alone = run("skin", PORTRAIT) - PORTRAIT
    among = (run("skin", wide) - wide)[:690, :660]
    assert spot_left(alone, among) == pytest.approx(1, abs=0.2)


@pytest.mark.parametrize("degrees", [-25, 12, 35])
def test_a_tilted_face_is_found(degrees):
    def turned(image, angle):
        return rotate(image, angle, reshape=False, order=1, mode="nearest")

    mask = turned(run("skin", turned(PORTRAIT, degrees), want="matte"), -degrees)
    assert mask[FACE.patch(*CHEEK, 0.1)].mean() > 0.7
    assert mask[FACE.patch(0.5, 0, 0.1)].mean() < 0.2


def test_two_faces_of_different_skin_are_both_retouched():
    pair = np.hstack([PORTRAIT, LIGHTS["dark skin"](PORTRAIT)])
    for half in np.hsplit(run("skin", pair, want="matte"), 2):
        assert half[FACE.patch(*CHEEK, 0.1)].mean() > 0.7


def test_a_wall_of_the_skins_color_counts_only_if_that_color_is_given():
    color = PORTRAIT[FACE.patch(*CHEEK, 0.1)].mean(axis=(0, 1))
    photo = np.hstack([PORTRAIT, np.broadcast_to(color, PORTRAIT.shape)])
    given = dict(zip(("skin_red", "skin_green", "skin_blue"), color))
    assert run("skin", photo, want="matte")[:, 800:].max() == 0
    assert run("skin", photo, want="matte", **given)[:, 800:].min() > 0.9


def test_a_wall_right_behind_the_head_is_not_skin():
    y, x = np.indices(PORTRAIT.shape[:2])
    center = FACE.at(0, 0.45)
    head = np.hypot((x - center[0]) / 1.2, (y - center[1]) / 1.45) / FACE.unit
    color = PORTRAIT[FACE.patch(*CHEEK, 0.1)].mean(axis=(0, 1)) * (0.9, 0.84, 0.84)
    share = np.clip(5 * (head - 0.9), 0, 1)[..., None]
    photo = np.pad(PORTRAIT + share * (color - PORTRAIT), [(99, 0), (0, 0), (0, 0)],
                   mode="edge")
    mask = run("skin", photo, want="matte")[99:]
    assert mask[FACE.patch(*CHEEK, 0.1)].mean() > 0.7
    assert mask[(head > 1.4) & (y < center[1])].mean() < 0.02


def test_with_no_face_a_small_patch_of_skin_outweighs_a_warm_gray():
    photo = np.full((300, 300, 3), (0.45, 0.4, 0.38), np.float32)
    photo[40:90, 200:250] = 0.6, 0.4, 0.33
    mask = run("skin", photo, want="matte")
    assert mask[55:75, 215:235].mean() > 0.9 and mask[120:].mean() < 0.02


def test_skin_with_no_face_is_retouched_at_the_size_that_is_given():
    skin = np.full((300, 300, 3), (0.8, 0.6, 0.5), np.float32)
    face = Face((174, 66), (374, 66))
    assert share_left(skin, face, size=44) < 0.35 < share_left(skin, face, size=5)


def test_amount_and_pores_are_linear():
    full = run("skin", PORTRAIT, amount=1) - PORTRAIT
    assert np.abs(full).max() > 0.03
    assert np.array_equal(run("skin", PORTRAIT, amount=0), PORTRAIT)
    assert largest_difference(run("skin", PORTRAIT, amount=0.3) - PORTRAIT,
                              0.3 * full) < 1e-5

    skin = FACE.patch(*CHEEK, 0.12)
    half = run("skin", PORTRAIT, amount=1, keep_pores=0.5)[skin]
    assert fine_texture(half) / fine_texture(PORTRAIT[skin]) == pytest.approx(0.5, 0.2)


def test_the_mask_says_what_changes_and_grows_with_the_range():
    result, mask = run("skin", PORTRAIT, want=("pixels", "matte"))
    assert np.array_equal(result[mask == 0], PORTRAIT[mask == 0])

    shown = np.abs(run("skin", PORTRAIT, show_mask=True) - PORTRAIT).max(axis=2)
    assert shown[mask > 0.999].max() < 1e-3 and np.median(shown[mask == 0]) > 0.2

    narrow, wide = (run("skin", PORTRAIT, want="matte", range=r) for r in (0.3, 3))
    assert narrow.sum() < mask.sum() < wide.sum()
