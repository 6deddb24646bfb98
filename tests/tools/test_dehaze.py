"""Dehaze, on scenes whose haze is known.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
import pytest
from PIL import Image

from harness import photos, run
from harness.examples import FACE
from harness.exposures import noise_like
from harness.scenes import averaged, hazed, landscape, resized
from harness.scores import largest_difference, psnr

COFFEE = photos.sample("coffee")
CLEAR, HAZY, TRANSMISSION = landscape(COFFEE[::2, ::2])


def dehazed(photo, **values):
    """For tests of what stays the same, which doing nothing would pass."""
    result = run("dehaze", photo, **values)
    assert np.abs(result - photo).mean() > 0.02
    return result


@pytest.mark.parametrize("channels", [slice(None), 1], ids=["color", "gray"])
def test_the_scene_comes_back(channels):
    clear, hazy = CLEAR[..., channels], HAZY[..., channels]
    assert psnr(run("dehaze", hazy), clear) > psnr(hazy, clear) + 8


def test_the_transmission_map_is_the_true_one():
    found = run("dehaze", HAZY, want="matte")
    assert np.abs(found - TRANSMISSION).mean() < 0.07
    assert 0 <= found.min() and found.max() <= 1


def test_strength_0_changes_nothing():
    wild = 3 * HAZY - 1
    assert np.array_equal(run("dehaze", wild, strength=0), wild)


def test_contrast_rises_with_strength_from_end_to_end():
    strengths = [-1, -0.5, -0.01, 0, 0.01, 0.5, 0.8, 1]
    contrasts = [run("dehaze", HAZY, strength=value).std() for value in strengths]
    assert (np.diff(contrasts) > 0).all()
    assert contrasts[4] < 1.03 * contrasts[2]


def test_haze_can_be_added_to_a_clear_photo():
    assert run("dehaze", COFFEE, strength=-0.5).min() > 0.12


@pytest.mark.parametrize("name", ["astronaut", "chelsea", "coffee"])
def test_a_clear_photo_changes_little(name):
    photo = photos.sample(name)
    assert psnr(run("dehaze", photo), photo) > 33


def test_a_pale_wall_behind_a_portrait_is_no_haze():
    assert psnr(run("dehaze", FACE), FACE) > 24


def test_nothing_is_pushed_past_black_or_white():
    hazy = HAZY.copy()
    hazy[100, 100], hazy[120:124, 120:124] = 0.01, 0.99
    result = run("dehaze", hazy, strength=1)
    assert -0.01 < result.min() and result.max() < 1.01


def test_blue_shadows_cast_no_color_on_grays():
    scene = np.full((120, 160, 3), (0.05, 0.1, 0.3))
    scene[:30] = 0.85
    scene[60:100, 20:50] = 0.5
    result = run("dehaze", hazed(scene, 0.6, 0.85))
    assert np.ptp(result[80, 35]) < 0.02 and np.ptp(result[10, 80]) < 0.02
    assert largest_difference(result[80, 120], scene[80, 120]) < 0.1


def test_the_steps_of_a_sky_do_not_grow():
    hazy = resized(HAZY, 900, 750)
    hazy[:140] = photos.to_bytes(np.linspace(0.76, 0.8, 140))[:, None, None] / 255
    steps = np.diff(dehazed(hazy)[:100, 450, 1])
    assert np.abs(steps).max() < 1.5 / 255


def test_a_tower_has_no_halo():
    scene = np.full((300, 400, 3), 0.72)
    scene[:20] = 0.8
    scene[100:, 170:230] = scene[250:] = 0.3
    sky = dehazed(scene)[170, :170]
    assert np.ptp(sky) < 0.025


@pytest.mark.parametrize("width, height", [(150, 125), (1200, 1000)])
def test_the_look_does_not_depend_on_the_size(width, height):
    large = resized(HAZY, 1800, 1500)
    expected = averaged(dehazed(large), width, height)
    assert psnr(run("dehaze", averaged(large, width, height)), expected) > 35


def behind_a_clear_foreground():
    """And the rows that are hazy."""
    ground = photos.enlarged(photos.sample("gravel")[::2, ::2], 300, 260)**2
    clear = ground * np.float32([0.7, 0.8, 0.6])
    distance = slice(0, 100)
    transmission = np.ones(clear.shape[:2])
    transmission[distance] = 0.55
    hazy = hazed(clear, transmission, (0.8, 0.82, 0.86))
    hazy[:25] = np.linspace(0.84, 0.8, 25)[:, None, None]
    return hazy, distance


def change(photo, **values):
    return np.abs(run("dehaze", photo, **values) - photo)


@pytest.mark.parametrize("photo", [
    HAZY, behind_a_clear_foreground()[0], hazed(CLEAR, 0.3, 0.7), COFFEE[::2, ::2],
], ids=["hazy", "hazy far away", "foggy", "clear"])
def test_the_slider_is_even(photo):
    share = change(photo, strength=0.5).mean() / change(photo, strength=1).mean()
    assert 0.25 < share < 0.6


@pytest.mark.parametrize("strength, released", [
    (-0.35, 0.042), (0.55, 0.065), (0.8, 0.117), (1, 0.183),
])
def test_a_stored_strength_does_about_what_it_did_in_version_1_0(strength, released):
    assert change(HAZY, strength=strength).mean() == pytest.approx(released, rel=0.2)


def test_a_hazy_distance_clears_behind_a_clear_foreground():
    hazy, distance = behind_a_clear_foreground()
    changed = change(hazy)
    assert changed[distance][30:].mean() > 0.1 and changed[160:].mean() < 0.03


def test_a_blue_sky_is_no_haze():
    ground = photos.enlarged(photos.sample("gravel")[::2, ::2], 300, 100)**2
    sky = np.linspace((0.35, 0.5, 0.8), (0.6, 0.7, 0.9), 160)[:, None].repeat(300, 1)
    photo = np.float32(np.concatenate([sky, ground]))
    assert psnr(run("dehaze", photo), photo) > 30


def test_what_is_pale_under_a_vivid_sky_is_no_haze():
    photo, distance = behind_a_clear_foreground()
    sky = np.linspace((0.15, 0.45, 0.95), (0.35, 0.6, 0.98), 120)
    sky = sky[:, None].repeat(300, 1)
    under_blue = change(np.float32(np.concatenate([sky, photo[25:]])))[130:190]
    assert under_blue.mean() < 0.4 * change(photo)[distance][35:95].mean()


def test_a_thin_veil_over_warm_colors_is_lifted():
    clear = COFFEE[::2, ::2]
    hazy = hazed(clear, 0.8, 0.9)
    assert psnr(run("dehaze", hazy), clear) > psnr(hazy, clear) + 4


@pytest.mark.parametrize("strength", [0.3, 0.8, 1])
def test_the_brightness_can_be_kept(strength):
    dark, half, kept = (run("dehaze", HAZY, strength=strength, keep_brightness=share)
                        for share in (0, 0.5, 1))
    assert dark.mean() + 0.003 < half.mean() < kept.mean() - 0.003
    assert kept.mean() == pytest.approx(HAZY.mean(), abs=0.01)
    assert kept.std() > HAZY.std() and kept.max() < 1.01


def framed(photo, widths, color):
    """`widths` are for the top, bottom, left and right. Also where the photo is."""
    top, bottom, left, right = widths
    height, width = photo.shape[:2]
    whole = np.full((top + height + bottom, left + width + right, 3), color, np.float32)
    inside = np.s_[top:top + height, left:left + width]
    whole[inside] = photo
    return whole, inside


@pytest.mark.parametrize("seed", range(12))
def test_any_frame_is_left_out_and_left_alone(seed):
    random = np.random.default_rng(seed)
    color = [1, 0, 0.5, random.uniform(0, 0.7, 3)][seed % 4]
    sides = [(1, 1, 1, 1), (1, 1, 0, 0), (0, 0, 1, 1)][seed % 3]
    photo, inside = framed(HAZY, random.integers(1, 150, 4) * sides, color)
    strength = random.choice([-0.5, 0.8, 1])

    expected = photo.copy()
    expected[inside] = dehazed(HAZY, strength=strength)
    assert largest_difference(run("dehaze", photo, strength=strength), expected) < 1e-4


def test_a_grainy_mat_with_a_line_and_a_caption_is_a_frame():
    lined, within = framed(HAZY, (3, 3, 3, 3), 0.05)
    photo, inside = framed(lined, (20, 60, 20, 20), (0.93, 0.9, 0.85))
    photo[-40:-25, 100:220:3] = 0.1
    photo += noise_like(photo, 0.006)
    expected = dehazed(photo[inside][within])
    assert largest_difference(run("dehaze", photo)[inside][within], expected) < 1e-4


@pytest.mark.parametrize("width", [21, 38])
def test_a_frame_is_found_in_a_jpeg(width, tmp_path):
    photo, inside = framed(hazed(CLEAR[50:], 0.6, 0.6), [width] * 4, 0.95)
    Image.fromarray(photos.to_bytes(photo)).save(tmp_path / "framed.jpg", quality=70)
    photo = photos.load(tmp_path / "framed.jpg")
    error = np.abs(run("dehaze", photo)[inside] - dehazed(photo[inside]))
    assert error.mean() < 6 / 255


def test_a_framed_photo_previews_and_maps_alike():
    photo, inside = framed(HAZY, (20, 30, 40, 10), 1)
    final = averaged(run("dehaze", photo), 175, 150)
    assert psnr(run("dehaze", photo, shrink=2), final) > 38

    expected = np.ones(photo.shape[:2])
    expected[inside] = run("dehaze", HAZY, want="matte")
    assert largest_difference(run("dehaze", photo, want="matte"), expected) < 1e-4


Y, X = np.indices(HAZY.shape[:2])
FROM_SUN = np.hypot(X - 200, Y - 25)


@pytest.mark.parametrize("cover, color", [
    (FROM_SUN < 8, 1),
    (FROM_SUN < 22, (1, 0.96, 0.85)),
    (np.minimum(1.5 * np.exp(-(FROM_SUN / 20)**2), 1), 1),
    (X + Y > 440, 0),
    (X + Y > 440, 1),
], ids=["sun", "large sun", "glow", "black corner", "white corner"])
def test_the_sun_and_empty_corners_do_not_mislead(cover, color):
    photo = HAZY + cover[..., None] * (np.float32(color) - HAZY)
    error = np.abs(run("dehaze", photo) - dehazed(HAZY))
    assert error[cover < 0.02].mean() < 4 / 255


def chroma(pixels):
    return np.ptp(pixels, axis=2).mean()


@pytest.mark.parametrize("skin", [(0.72, 0.55, 0.45), (0.42, 0.3, 0.24)],
                         ids=["light", "dark"])
def test_a_person_before_the_haze_keeps_their_color(skin):
    photo = HAZY.copy()
    photo[-130:, 100:160] = 0.05
    photo[-110:-40, 105:155] = skin
    face, far = np.s_[-100:-50, 115:145], np.s_[60:150, 200:]
    assert chroma(dehazed(photo)[face]) < 1.2 * chroma(photo[face])
    plain = run("dehaze", photo, spare_foreground=False)
    assert chroma(plain[face]) > 1.2 * chroma(photo[face])
    assert change(photo)[far].mean() > 0.8 * change(HAZY)[far].mean()


def test_a_brick_wall_in_the_haze_gets_its_color_back():
    photo, _ = behind_a_clear_foreground()
    wall = np.s_[55:100, 60:240]
    photo[wall] = hazed(np.float32([0.6, 0.25, 0.15]), 0.55, (0.8, 0.82, 0.86))
    assert chroma(run("dehaze", photo)[wall]) > 1.3 * chroma(photo[wall])


def test_snow_below_dark_trees_stays_white():
    grain = photos.enlarged(photos.sample("gravel")[::2, ::2], 300, 260)
    photo = 0.55 + 0.3 * grain
    photo[:60], photo[60:90] = 0.88, 0.4 * grain[60:90]**2
    assert change(photo)[110:].mean() < 6 / 255
