"""Refine Edge from what people draw: a box, a loop, strokes, or a remover's mask.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
import pytest
from scipy import ndimage

from harness import Refused, run
from harness.hair import (HAIR, KEEP, REMOVE, Composite, blurred_and_cut, fur_on_sky,
                          grown, polygon, sad, shrunk, trimap_of)
from harness.shapes import (RED, box_around, disc, drawn, noisy, on_wall, oval,
                            painted)

SCENE = fur_on_sky(420, 300, radius=80, length=14)
LASSO = blurred_and_cut(SCENE.alpha)
NOTHING = np.zeros_like(LASSO)
BOX = box_around(SCENE.alpha, 12)
LOOP = np.float32(disc(LASSO, 222, 144, 118))
SCRIBBLE = drawn(420, 300, lambda pen, at: pen.line(
    at(160, 120, 250, 105, 170, 190, 260, 180), 255, 24))

BLUE = 0.3, 0.5, 0.8

# No hard mask is truer than this.
HARD_ERROR = sad(SCENE.alpha > 0.5, SCENE.alpha)


def refine(photo, mask, *strokes, **values):
    return run("refine-edge", photo, np.float32(mask), want="matte",
               hints=painted(*strokes) if strokes else None, **values)


@pytest.mark.parametrize("mask, strokes", [
    (BOX, []), (LOOP, []), (NOTHING + 1, []), (NOTHING, [(KEEP, SCRIBBLE)]),
    (NOTHING, [(KEEP, SCRIBBLE), (REMOVE, disc(LASSO, 40, 40, 15))]),
], ids=["box", "loop", "all", "keep", "keep and remove"])
def test_each_way_to_start_gives_the_subject_with_its_hair(mask, strokes):
    photo = on_wall(SCENE.alpha, SCENE.subject, BLUE) if mask.all() else SCENE.photo
    result = refine(photo, mask, *strokes)
    assert sad(result, SCENE.alpha) < 0.05 * SCENE.alpha.sum()
    assert result[(SCENE.alpha > 0.5) & (grown(LASSO, 3) == 0)].mean() > 0.5


@pytest.mark.parametrize("seed", range(2))
def test_after_select_all_two_dabs_overturn_the_guess(seed):
    """The subject lies on a checkered rug, which is taken for it at first."""
    alpha = np.float32(disc(LASSO, 210, 150, 45))
    rug = drawn(420, 300, lambda pen, at: pen.rectangle(at(40, 40, 380, 260), 255))
    checks = np.kron(np.random.default_rng(seed).random((10, 14)), np.ones((30, 30)))
    photo = on_wall(rug, np.where(alpha[..., None] > 0, RED,
                                  BLUE + 0.05 * checks[..., None]))
    assert refine(photo, NOTHING + 1)[rug == 1].mean() > 0.9
    result = refine(photo, NOTHING + 1, (REMOVE, disc(LASSO, 80, 80, 14)),
                    (KEEP, disc(LASSO, 210, 150, 14)))
    assert sad(result, alpha) < 0.1 * alpha.sum()


def test_a_rectangle_on_a_rectangular_thing_is_trusted():
    """A sign whose ground has nearly the wall's color, with a bold mark on it."""
    sign = drawn(400, 300, lambda pen, at: pen.rectangle(at(80, 60, 320, 240), 255))
    color = np.where(disc(sign, 200, 150, 40)[..., None], RED, [0.6, 0.65, 0.7])
    result = refine(on_wall(sign, color), np.roll(sign > 0.5, (2, -2), (0, 1)))
    assert sad(result, sign) < 0.005 * sign.sum()


@pytest.mark.parametrize("is_inverted", [False, True])
def test_a_lasso_along_a_skyline_keeps_all_of_the_land(is_inverted):
    """Or all that is around a hole. Neither has an edge here to speak for it."""
    rows, columns = np.indices(LASSO.shape)
    skyline = 40 + 30 * np.sin(columns / 40)
    land = ~disc(LASSO, 60, 60, 40) if is_inverted else rows > skyline
    result = refine(on_wall(SCENE.alpha, SCENE.subject), land)
    assert result[shrunk(land, 40) == 1].mean() > 0.99


def test_the_mask_type_overrules_the_automatic_choice():
    alpha = oval()
    box = box_around(alpha, 40)
    assert sad(refine(on_wall(alpha), box, outline="around"), alpha) < 100
    assert refine(on_wall(alpha), box, outline="near")[50, 60] > 0.5

    photo = on_wall(alpha, np.where(disc(alpha, 200, 165, 50)[..., None], RED, 0.72))
    assert refine(photo, alpha > 0.5)[165, 110] == 1
    assert refine(photo, shrunk(alpha > 0.5, 8), outline="around")[165, 110] == 0


def test_a_typed_radius_limits_the_search_in_a_box():
    result = refine(SCENE.photo, BOX, radius=20, outline="around")
    assert result[shrunk(BOX, 21) == 1].min() == 1
    assert sad(result, SCENE.alpha) < 0.6 * sad(BOX, SCENE.alpha)


@pytest.mark.parametrize("strokes", [[], [(REMOVE, SCRIBBLE)], [(HAIR, SCRIBBLE)]])
@pytest.mark.parametrize("value", [0, np.nan])
def test_with_neither_a_mask_nor_keep_it_says_what_to_do(value, strokes):
    with pytest.raises(Refused, match="Nothing is selected.*box.*Keep"):
        refine(SCENE.photo, NOTHING + value, *strokes)


def test_a_bare_wall_has_no_subject():
    with pytest.raises(Refused, match="No subject"):
        refine(on_wall(NOTHING), NOTHING + 1)


def test_a_small_subject_in_a_large_picture_gets_its_hair():
    scene = fur_on_sky(1400, 1000, radius=100, length=14)
    photo = on_wall(scene.alpha, scene.subject, BLUE)
    result = refine(photo, 0 * scene.alpha, (KEEP, disc(photo, 700, 500, 70)))
    assert sad(result, scene.alpha) < sad(scene.alpha > 0.5, scene.alpha)


def test_a_removers_haze_goes_and_its_edge_gets_hair():
    haze = ndimage.gaussian_filter(np.float32(disc(LASSO, 200, 160, 30)), 10)
    mask = ndimage.gaussian_filter(SCENE.alpha, 1) * (0.99 - 0.35 * haze)
    mask += 0.2 * np.roll(haze, -140, 1)
    result = refine(SCENE.photo, mask)
    assert result[shrunk(LASSO, 12) == 1].mean() > 0.9999
    assert result[grown(SCENE.alpha, 8) == 0].mean() < 0.001
    assert sad(result, SCENE.alpha) < HARD_ERROR


def test_a_remover_that_takes_in_the_gaps_with_the_hair_loses_them():
    mask = 0.99 * ndimage.gaussian_filter(SCENE.alpha, 1) ** 0.6
    assert sad(refine(SCENE.photo, mask), SCENE.alpha) < 0.085 * sad(mask, SCENE.alpha)


@pytest.mark.parametrize("tool", ["refine-edge", "matte"])
@pytest.mark.parametrize("size", [1, 4], ids=["small", "large"])
def test_a_hard_edge_is_one_clean_outline(tool, size):
    """Around a thing with a real hole, in a soft and grainy photo with a shadow."""
    alpha = oval(400 * size, 300 * size)
    alpha *= ~disc(alpha, 200 * size, 150 * size, 25 * size)
    shadow = ndimage.gaussian_filter(np.roll(alpha, 8 * size, 0), 6 * size)[..., None]
    photo = noisy(Composite(RED, ndimage.gaussian_filter(alpha, size),
                            0.85 - 0.25 * shadow).photo, 0.03)
    mask = trimap_of(alpha, 5 * size) if tool == "matte" else polygon(alpha > 0.5, 3)
    result = run(tool, photo, mask, want="matte", edge="hard")

    assert [ndimage.label(side)[1] for side in (result > 0, result < 1)] == [1, 2]
    soft = ((result > 0) & (result < 1)).sum()
    assert 1 < soft / np.hypot(*np.gradient(alpha)).sum() < 2.5
    assert sad(result, alpha) < 0.01 * alpha.sum()


def test_a_scribble_shades_in_its_subject_and_a_line_points_at_it():
    """A sandy pyramid on sand, with Remove only in the sky."""
    pyramid = drawn(400, 300, lambda pen, at: pen.polygon(
        at(200, 40, 310, 170, 90, 170), 255)) > 0.5
    rows = np.indices(pyramid.shape)[0]
    ground = rows > 170
    sand = np.float32([0.7, 0.55, 0.35]) - 0.03 * ground[..., None]
    photo = on_wall(np.float32(pyramid | ground), sand, (0.6, 0.7, 0.85))

    def kept(*path):
        keep = drawn(400, 300, lambda pen, at: pen.line(at(*path), 255, 12)) > 0.5
        return refine(photo, 0 * rows, (KEEP, keep), (REMOVE, abs(rows - 15) < 3))

    scribbled = kept(190, 70, 225, 90, 165, 105, 255, 125, 135, 140, 280, 160, 115, 162)
    assert scribbled[pyramid].mean() > 0.95 and scribbled[rows > 185].mean() < 0.05
    assert kept(200, 90, 200, 140)[pyramid].mean() > 0.95


def test_a_hard_edge_has_no_speck_or_pinhole_but_keeps_what_was_drawn():
    """A glint of the wall's color lies just inside it, and a stain just outside."""
    alpha = oval(800, 600)
    right = np.nonzero(alpha[300])[0].max()
    glint, stain = disc(alpha, 812 - right, 300, 6), disc(alpha, right + 14, 300, 7)
    bead, painted = disc(alpha, 60, 60, 7), disc(alpha, 812 - right, 300, 3)
    photo = on_wall(alpha * ~glint + stain + bead)
    mask = np.float32(grown(polygon(alpha > 0.5, 14), 6) + bead > 0)

    result = refine(photo, mask, edge="hard", outline="near")
    assert result[glint].min() == 1 and result[stain].max() == 0
    assert result[bead].mean() > 0.9
    result = refine(photo, mask, (REMOVE, painted), edge="hard", outline="near")
    assert result[glint].mean() < 0.2


def test_a_hard_edge_has_no_bumps_where_the_photo_shows_none():
    """Black on black, in a mask that was drawn with a shaking hand."""
    rows, columns = np.indices((900, 1200))
    angles = np.arctan2(rows - 450, columns - 600)
    radii = np.hypot(rows - 450, columns - 600)
    result = refine(on_wall(radii < 400, 0.05, (0.06,) * 3),
                    radii < 400 + 2 * np.sin(120 * angles), edge="hard", outline="near")
    assert radii[(result > 0.2) & (result < 0.8)].std() < 0.5


def test_hair_makes_a_place_of_a_hard_edge_soft():
    hair = disc(LASSO, 290, 150, 30)
    hard = refine(SCENE.photo, LASSO, edge="hard")
    result = refine(SCENE.photo, LASSO, (HAIR, hair), edge="hard")
    truth = SCENE.alpha[hair]
    assert sad(result[hair], truth) < 0.6 * sad(hard[hair], truth)


def test_a_soft_edge_follows_a_blur_all_around():
    alpha = ndimage.gaussian_filter(oval(), 2.5)
    errors = [sad(refine(on_wall(alpha), alpha > 0.5, edge=edge), alpha)
              for edge in ("soft", "hard")]
    assert errors[0] < 0.4 * errors[1]


def random_start(seed, shape=(200, 260)):
    """A furry subject off the middle, and one of the ways to start."""
    random = np.random.default_rng(seed)
    scene = fur_on_sky(*shape[::-1], radius=int(random.integers(35, 50)), length=8)
    shift = random.integers(-12, 12, 2)
    alpha = np.roll(scene.alpha, shift, (0, 1))
    photo = noisy(Composite(scene.subject, alpha, scene.background).photo)
    mask = [polygon(alpha > 0.5, 4), box_around(alpha, 6), 0 * alpha][seed % 3]
    x, y = np.array(shape[::-1]) / 2 + shift[::-1]
    return photo, mask, painted((KEEP, disc(alpha, x + 5, y, 22)),
                                (HAIR, disc(alpha, x, y - 45, 12)),
                                (REMOVE, disc(alpha, x - 58, y + 9, 5)))


@pytest.mark.parametrize("seed", range(6))
def test_mirrored_input_gives_a_mirrored_result(seed):
    arrays = random_start(seed)
    flip = np.fliplr if seed % 2 else np.flipud
    result, mirrored = (
        run("refine-edge", photo, mask, hints=hints, want="matte")
        for photo, mask, hints in (arrays, map(flip, arrays)))
    assert np.abs(flip(mirrored) - result).max() < 0.01 < np.ptp(result)


@pytest.mark.parametrize("seed", [0, 1, 3, 4])
def test_padding_the_canvas_changes_nothing(seed):
    arrays = random_start(seed, (260, 300))
    (top, _), (left, _) = padding = np.random.default_rng(seed).integers(0, 900, (2, 2))
    padded = [np.pad(array, [*padding, (0, 0)][:array.ndim]) for array in arrays]
    result, larger = (run("refine-edge", photo, mask, hints=hints, want="matte")
                      for photo, mask, hints in (arrays, padded))
    assert np.abs(larger - np.pad(result, padding)).max() < 1e-5 < np.ptp(result)


@pytest.mark.parametrize("turn", [False, True], ids=["wide", "tall"])
@pytest.mark.parametrize("everywhere", [False, True], ids=["at the end", "all along"])
def test_a_very_long_picture(turn, everywhere):
    scene = fur_on_sky(60, 44, radius=12, length=4)
    photo, alpha = np.tile(scene.photo, (1, 1000, 1)), np.tile(scene.alpha, (1, 1000))
    mask = np.float32(alpha > 0.5)
    mask[:, :0 if everywhere else -60] = 0
    result = (refine(photo.swapaxes(0, 1), mask.T).T if turn else refine(photo, mask))
    assert sad(result[:, -60:], scene.alpha) < 0.25 * scene.alpha.sum()
