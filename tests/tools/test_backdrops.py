"""Cut-outs before a plain wall, sky or screen.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
import pytest
from scipy import ndimage

from harness import photos, run
from harness.hair import (HAIR, KEEP, Composite, blurred_and_cut, fur_on_sky, grown,
                          hairy_disc, sad, shrunk, trimap_of)
from harness.shapes import RED, disc, drawn, noisy, on_wall, oval, painted

BOTH = ("pixels", "matte")
GREEN = np.float32([0.1, 0.7, 0.2])


def refine(photo, mask, want="matte", **options):
    return run("refine-edge", photo, np.float32(mask), want=want, **options)


def tree(width, height):
    random = np.random.default_rng(5)

    def branch(pen, at, start, step, thickness):
        end = start + step
        pen.line(at(start.real, start.imag, end.real, end.imag), 255,
                 round(4 * thickness))
        for turn in (-0.55, 0.5) if thickness > 1.6 else ():
            branch(pen, at, end, step * 0.75 * np.exp(1j * random.normal(turn, 0.15)),
                   thickness * 0.75)

    return drawn(width, height, lambda pen, at: branch(
        pen, at, complex(width / 2, height), -0.27j * height, 11))


def test_hair_opens_the_sky_in_a_crown_and_the_twigs_stay():
    alpha = tree(500, 400)
    sky = np.linspace([0.5, 0.6, 0.85], [0.95, 0.8, 0.6], 400)[:, None]
    photo = noisy(Composite(np.float32([0.12, 0.1, 0.05]), alpha, sky).photo)
    crown = shrunk(grown(np.pad(alpha, 60), 50), 45)[60:-60, 60:-60]
    crown[300:] = 0
    result = refine(photo, np.maximum(crown, alpha > 0.5), outline="near",
                    hints=painted((HAIR, grown(crown, 10))))
    assert result[(crown == 1) & (alpha == 0)].mean() < 0.02
    assert result[alpha == 1].mean() > 0.95


def test_hair_opens_rings_that_the_mask_has_filled():
    rings = drawn(400, 300, lambda pen, at: [
        pen.ellipse(at(x - 22, 38, x + 22, 82), None, 255, 12)
        for x in (150, 200, 250)])
    alpha = np.maximum(oval(), rings)
    filled = ndimage.binary_fill_holes(alpha > 0.5)
    hair = np.zeros_like(alpha)
    hair[25:95, 110:290] = 1
    result = refine(on_wall(alpha), filled, hints=painted((HAIR, hair)))
    assert result[filled & (alpha == 0)].mean() < 0.05
    assert result[rings == 1].mean() > 0.9


def test_hair_opens_gaps_though_keep_has_their_color_elsewhere():
    """The sky is a little tinged inside a lattice, as in a JPEG of leaves."""
    rows, columns = np.indices((300, 400))
    crown = (rows > 60) & (abs(columns - 200) < 90)
    lattice = crown & ((rows % 14 < 5) | (columns % 14 < 5))
    sky = 0.8 - crown[..., None] * np.float32([0, 0.01, 0.035])
    photo = noisy(Composite(RED, np.float32(lattice), sky).photo, 0.002)
    hints = painted((HAIR, grown(crown, 8) > 0), (KEEP, crown & (rows > 150)))
    result = refine(photo, crown, hints=hints)
    assert result[shrunk(crown & ~lattice & (rows < 140), 1) > 0].mean() < 0.06
    assert result[lattice].mean() > 0.9


def test_hair_over_pale_cloth_before_a_pale_wall_opens_no_hole():
    """The dark hair far above makes the cloth look like a gap in it."""
    head = hairy_disc(400, 400, 70, 15)
    shirt = drawn(400, 400, lambda pen, at: pen.ellipse(at(60, 260, 340, 600), 255))
    color = np.where(head[..., None] > 0, np.float32([0.15, 0.1, 0.05]), 0.85)
    alpha = np.maximum(head, shirt)
    dab = disc(alpha, 125, 300, 30)
    result = refine(noisy(Composite(color, alpha, 0.9).photo), blurred_and_cut(alpha),
                    hints=painted((HAIR, dab)))
    assert result[dab & (shrunk(shirt == 1, 3) == 1)].mean() > 0.95


def test_hair_over_a_pale_knit_does_not_open_its_light_threads():
    alpha = oval()
    rows, columns = np.indices(alpha.shape)
    knit = 0.8 + 0.1 * np.sin(rows / 1.3) * np.sin(columns / 1.3)
    dab = disc(alpha, np.flatnonzero(alpha[165])[0] + 10, 165, 35)
    result = refine(on_wall(alpha, knit[..., None] * [1, 1, 1], (0.9,) * 3),
                    alpha > 0.5, outline="near", hints=painted((HAIR, dab)))
    assert result[dab & (shrunk(alpha == 1, 5) == 1)].min() > 0.7


@pytest.mark.parametrize("wall", [0.55, 0.9])
def test_dark_hair_from_a_gray_wall_has_no_fog(wall):
    alpha = ndimage.gaussian_filter(hairy_disc(500, 400, 110, 70), 0.6)
    locks = photos.enlarged(photos.sample("grass"), 500, 400) * [0.25, 0.15, 0.1]
    photo = on_wall(alpha, locks, (wall,) * 3)
    pixels, result = refine(photo, blurred_and_cut(alpha, 8), BOTH, decontaminate=True)
    soft = (alpha > 0.05) & (alpha < 0.95)
    on_black = pixels * result[..., None] - locks * alpha[..., None]
    assert np.abs(on_black[soft]).mean() < 8 / 255


def test_hair_loses_no_strands_that_were_found():
    alpha = ndimage.gaussian_filter(hairy_disc(500, 400, 110, 40), 0.8)
    photo, mask = on_wall(alpha), blurred_and_cut(alpha)
    found = (refine(photo, mask) > 0.1) & (alpha > 0.1) & (mask == 0)
    after = refine(photo, mask, hints=painted((HAIR, disc(alpha, 250, 200, 160)
                                               ^ disc(alpha, 250, 200, 100))))
    assert found.sum() > 3000 and (after[found] > 0.05).mean() > 0.98


def test_hair_leaves_the_skin_under_it_opaque():
    """Its color lies between those of the hair and the wall."""
    alpha = hairy_disc(500, 400, 110, 25)
    face = disc(alpha, 250, 200, 85) * np.linspace(0.3, 0.6, 500)
    photo = on_wall(alpha, 0.08 + face[..., None] * [1, 0.9, 0.85])
    result = refine(photo, blurred_and_cut(alpha),
                    hints=painted((HAIR, disc(alpha, 330, 200, 70))))
    assert result[disc(alpha, 250, 200, 78)].min() > 0.95


def test_a_white_shirt_before_a_white_wall_stays():
    head = hairy_disc(400, 400, 70, 15)
    shirt = drawn(400, 400, lambda pen, at: pen.ellipse(at(60, 260, 340, 600), 255))
    color = np.where(head[..., None] > 0, np.float32([0.15, 0.1, 0.05]), 0.86)
    alpha = np.maximum(head, shirt)
    result = refine(noisy(Composite(color, alpha, 0.9).photo), blurred_and_cut(alpha))
    assert result[shrunk(shirt == 1, 3) == 1].mean() > 0.99


@pytest.mark.parametrize("screen", ids=["blue", "green", "magenta"], argvalues=[
    (0.1, 0.25, 0.85), (0.1, 0.7, 0.2), (0.8, 0.1, 0.8)])
def test_a_screen_goes_from_gaps_that_the_mask_has_closed(screen):
    gaps = drawn(400, 300, lambda pen, at: [
        pen.line(at(x, 195, x + 5, 235), 255, 8) for x in range(140, 260, 30)])
    alpha = oval() * (1 - gaps)
    wool = photos.enlarged(photos.sample("gravel"), 400, 300) * [0.6, 0.57, 0.5]
    photo = noisy(Composite(wool, alpha, np.float32(screen)).photo)
    pixels, result = refine(photo, oval() > 0.5, BOTH, decontaminate=True)

    def tinged(colors, matte):
        chroma = screen - np.mean(screen)
        return ((colors @ chroma > 0.25 * chroma @ chroma) & (matte > 0.2)).sum()

    assert tinged(pixels, result) < 0.05 * tinged(photo, oval() > 0.5)
    assert result[shrunk(alpha == 1, 2) == 1].min() > 0.95
    assert refine(photo, oval() > 0.5, radius=9)[gaps > 0.9].min() == 1


def test_blue_eyes_stay_before_a_blue_screen():
    eye = drawn(400, 300, lambda pen, at: pen.ellipse(at(195, 100, 207, 112), 255))
    iris, skin = np.float32([(0.35, 0.45, 0.6), (0.8, 0.6, 0.5)])
    face = Composite(iris, eye, skin).photo
    photo = Composite(face, oval(), np.float32([0.1, 0.25, 0.85])).photo
    assert refine(photo, oval() > 0.5)[eye > 0].min() == 1


def test_a_screen_leaves_a_rough_mask_as_clean_as_a_trimap():
    alpha = hairy_disc(500, 400, 110, 50)
    fur = photos.enlarged(photos.sample("gravel"), 500, 400) * [0.6, 0.45, 0.35]
    photo = noisy(Composite(fur, alpha, GREEN).photo)

    def green_left(tool, mask):
        pixels, result = run(tool, photo, mask, want=BOTH, decontaminate=True)
        return ((pixels[..., 1] > pixels[..., 0] + 0.1) & (result > 0.2)).sum()

    assert green_left("refine-edge", blurred_and_cut(alpha)) <= 20 + green_left(
        "matte", trimap_of(alpha))


def test_a_small_change_of_the_radius_makes_a_small_change():
    alpha, logo = oval(800, 600), disc(np.zeros((600, 800)), 400, 260, 12)
    photo = noisy(Composite(np.float32(0.4), alpha * ~logo, GREEN).photo)
    results = [refine(photo, alpha > 0.5, radius=radius) for radius in range(35, 41)]
    assert max(map(sad, results, results[1:])) < 0.1 * logo.sum()


def test_a_glint_in_a_cheek_beside_hair_is_no_gap():
    scene = fur_on_sky(900, 700, radius=260, length=40)
    cheek = disc(scene.alpha, 660, 350, 45)
    glint = disc(scene.alpha, 688, 350, 3)
    color = np.where(cheek[..., None], [0.85, 0.55, 0.4], [0.1, 0.08, 0.06])
    alpha = np.maximum(scene.alpha, cheek)
    photo = on_wall(alpha * ~glint, color)
    matte = run("refine-edge", photo, np.float32(alpha > 0.5), want="matte")
    assert matte[glint].min() > 0.95


def test_fur_that_a_lens_has_mixed_with_the_sky_is_not_opaque():
    """In linear light, orange and blue mix to a lavender that lies off their line."""
    alpha = ndimage.gaussian_filter(fur_on_sky().alpha, 1)
    fur, sky = np.float32([[0.9, 0.55, 0.15], [0.1, 0.29, 0.48]])
    photo = noisy(Composite(fur**2.2, alpha, sky**2.2).photo ** (1 / 2.2))
    result = run("refine-edge", photo, np.float32(alpha > 0.2), want="matte")
    assert (result[(alpha > 0.2) & (alpha < 0.6)] > 0.9).mean() < 0.02
