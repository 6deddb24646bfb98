"""The brushes of Refine Edge and Matte: Keep, Remove and Hair.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
import pytest
from scipy import ndimage

from harness import Refused, photos, run, shapes
from harness.hair import (HAIR, KEEP, REMOVE, Composite, blurred_and_cut, fur_on_sky,
                          grown, sad, shrunk, trimap_of)
from harness.painting import Painting
from harness.shapes import RED, drawn, noisy, on_wall, oval, painted

SCENE = fur_on_sky(420, 300, radius=100, length=14)
LASSO = blurred_and_cut(SCENE.alpha)
STRANDS = trimap_of(SCENE.alpha) == 0.5

# These all leave mistakes of the mask that lie away from its edge.
METHODS = [{"radius": 6}, {"method": "guided-filter", "radius": 2}, {"method": "none"}]


def disc(x, y, radius, like=LASSO):
    return shapes.disc(like, x, y, radius)


def refine(photo, mask, *strokes, tool="refine-edge", **values):
    return run(tool, photo, mask, want="matte",
               hints=painted(*strokes) if strokes else None, **values)


def scribble(random, hints, paint):
    """Fills a random box, and returns it."""
    size = np.array(hints.shape[1::-1])
    x, y = map(int, random.uniform(0.1, 0.8, 2) * size)
    width, height = map(int, random.uniform(0.01, 0.2, 2) * size)
    hints[y:y + height, x:x + width] = paint
    return x, y, width, height


@pytest.mark.parametrize("values", METHODS, ids=str)
def test_one_dab_clears_a_patch_of_sky_and_no_other(values):
    patch, other = disc(180, 150, 30), disc(265, 150, 14)
    photo = Composite(SCENE.subject, SCENE.alpha * ~patch * ~other,
                      SCENE.background).photo
    before = refine(photo, LASSO, **values)
    after = refine(photo, LASSO, (REMOVE, disc(172, 150, 4)), **values)

    assert before[patch].min() > 0.99 and after[patch].mean() < 0.02
    assert sad(after[~patch], before[~patch]) < 0.03 * patch.sum()
    assert after[other].min() > 0.99


@pytest.mark.parametrize("values", METHODS, ids=str)
def test_one_dab_brings_back_a_part_that_was_left_out(values):
    part = disc(350, 150, 24)
    photo = Composite(SCENE.subject, np.maximum(SCENE.alpha, part),
                      SCENE.background).photo
    before = refine(photo, LASSO, **values)
    after = refine(photo, LASSO, (KEEP, disc(350, 150, 6)), **values)

    assert before[part].mean() < 0.02 and after[part].mean() > 0.95
    errors = [sad(matte[~part], SCENE.alpha[~part]) for matte in (before, after)]
    assert errors[1] < errors[0] + 0.05 * part.sum()


def test_a_dab_clears_a_gradient_in_a_picture_that_is_reduced():
    scene = fur_on_sky(1800, 1400, radius=500, length=10)
    patch = disc(900, 640, 110, scene.alpha)
    photo = Composite(scene.subject, scene.alpha * ~patch, scene.background).photo
    after = refine(photo, scene.alpha, (REMOVE, disc(935, 640, 14, patch)),
                   method="none")
    assert sad(after, scene.alpha * ~patch) < 0.02 * patch.sum()


def test_a_dab_clears_the_haze_around_it():
    haze = disc(360, 60, 25)
    after = refine(SCENE.photo, SCENE.alpha + 0.3 * haze, (REMOVE, disc(360, 60, 6)),
                   method="none")
    assert after[haze].mean() < 0.02


@pytest.mark.parametrize("brush", [KEEP, REMOVE])
def test_where_the_photo_shows_nothing_a_stroke_goes_no_deeper_than_painted(brush):
    dab = disc(210, 50, 12)
    after = refine(np.full_like(SCENE.photo, 0.4), LASSO, (brush, dab), method="none")
    assert (after[dab] == brush).all()
    rest = grown(LASSO, 18) == shrunk(LASSO, 18)
    rest |= ~disc(210, 50, 60)
    assert np.array_equal(after[rest], LASSO[rest])


def test_strokes_that_agree_with_the_matte_change_nothing():
    after = refine(SCENE.photo, LASSO, (KEEP, disc(210, 150, 50)),
                   (REMOVE, disc(30, 30, 25)))
    assert np.abs(after - refine(SCENE.photo, LASSO)).max() < 0.05


@pytest.mark.parametrize("brush", [KEEP, REMOVE])
def test_a_stroke_across_the_edge_spoils_nothing_far_away(brush):
    before = refine(SCENE.photo, LASSO)
    after = refine(SCENE.photo, LASSO, (brush, disc(310, 150, 15)))
    far = ~disc(310, 150, 70)
    assert sad(after[far], SCENE.alpha[far]) < 1.03 * sad(before[far], SCENE.alpha[far])


def test_a_stroke_along_a_shadow_takes_its_rim_too():
    ball = oval()
    shadow = ndimage.gaussian_filter(drawn(400, 300, lambda pen, at: pen.ellipse(
        at(90, 235, 340, 280), 255)), 5)
    photo = noisy(Composite(RED, ball, 0.85 - 0.5 * shadow[..., None]).photo)
    stroke = drawn(400, 300, lambda pen, at: pen.line(at(130, 266, 310, 262), 255, 32))
    mask = np.float32(np.maximum(ball, shadow > 0.1) > 0.5)
    outside = grown(ball, 2) == 0
    assert refine(photo, mask)[outside].sum() > 2000
    assert refine(photo, mask, (REMOVE, stroke))[outside].sum() < 100


def test_a_stroke_just_inside_the_outline_takes_little_of_its_color():
    """Such as the shadow under a black tire."""
    alpha = oval()
    rows = np.indices(alpha.shape)[0]
    bottom = rows[alpha > 0.5].max()
    photo = on_wall(alpha, np.where(rows[..., None] > bottom - 90, 0.1, RED))
    stroke = (np.abs(rows - bottom + 6) < 2) & (shrunk(alpha > 0.5, 4) == 1)
    after = refine(photo, shapes.box_around(alpha, 20), (REMOVE, stroke))
    assert after[(alpha == 1) & (rows < bottom - 35)].mean() > 0.995


@pytest.mark.parametrize("brush", [KEEP, REMOVE])
def test_a_stroke_thinner_than_the_overviews_pixels_counts(brush):
    alpha = oval(1600, 1200)
    patch = disc(*((800, 660, 100) if brush == REMOVE else (800, 165, 80)), alpha)
    truth = np.where(patch, brush, alpha)
    stroke = np.zeros_like(patch)
    stroke[patch.nonzero()[0].min() + 66, 770:830] = True
    after = refine(on_wall(truth), alpha, (brush, stroke), radius=40)
    assert np.abs(after - brush)[patch].mean() < 0.02


def test_what_a_stroke_adds_is_decontaminated_as_well():
    part = ndimage.gaussian_filter(np.float32(disc(370, 40, 22)), 1.5)
    scene = Composite(np.where(part[..., None] > 0, [0.9, 0.8, 0.1], RED),
                      np.maximum(LASSO, part), np.float32([0.2, 0.4, 0.8]))
    errors = [Composite(scene.subject, part, 0).color_error(
        run("refine-edge", scene.photo, mask, hints=hints, decontaminate=True))
        for mask, hints in [(np.float32(scene.alpha > 0.5), None),
                            (LASSO, painted((KEEP, disc(370, 40, 6))))]]
    assert errors[1] < errors[0] + 2 / 255


def test_hair_finds_strands_however_far_from_the_outline():
    scene = fur_on_sky(420, 300, radius=50, length=90)
    mask = np.float32(disc(210, 150, 50))
    outer = (trimap_of(scene.alpha) == 0.5) & ~disc(210, 150, 80)
    before = refine(scene.photo, mask, radius=5)
    after = refine(scene.photo, mask, (HAIR, disc(210, 150, 145) & (mask == 0)),
                   radius=5)
    assert not before[outer].any()
    assert sad(after[outer], scene.alpha[outer]) < 0.5 * scene.alpha[outer].sum()


def test_hair_takes_little_of_a_smooth_shadow():
    rows, columns = np.indices(LASSO.shape)
    shade = 1 - 0.5 * np.exp(-(np.hypot(columns - 345, rows - 150) / 12) ** 2)
    photo = Composite(np.full(3, 0.1), LASSO, np.dstack([0.8 * shade] * 3)).photo
    after = refine(photo, LASSO, (HAIR, disc(335, 150, 45)), method="none")
    as_a_blend = 0.8 * (1 - shade) / (0.8 - 0.1)
    shadow = disc(345, 150, 15)
    assert after[shadow].sum() < 0.4 * as_a_blend[shadow].sum()


def test_a_matte_starts_from_a_plain_lasso():
    band = STRANDS | (grown(LASSO, 12) > shrunk(LASSO, 12))
    lasso = grown(LASSO, 8)
    after = refine(SCENE.photo, lasso, (HAIR, band), tool="matte")
    assert np.array_equal(after[~band], lasso[~band])
    assert sad(after, SCENE.alpha) < 0.1 * sad(lasso, SCENE.alpha)


def test_a_stroke_leaves_the_rest_of_what_a_trimap_knows():
    trimap, dab = trimap_of(SCENE.alpha), disc(300, 150, 15)
    after = refine(SCENE.photo, trimap, (REMOVE, dab), tool="matte")
    known = (trimap != 0.5) & ~dab
    assert np.array_equal(after[known], trimap[known]) and not after[dab].any()


def test_strokes_supply_the_side_that_a_trimap_lacks():
    trimap = trimap_of(SCENE.alpha)
    hints = painted((KEEP, trimap == 1))
    with Painting("matte", SCENE.photo, trimap.clip(0, 0.5), hints) as painting:
        assert sad(painting.matte(), SCENE.alpha) < 0.3 * sad(LASSO, SCENE.alpha)
        painting.hints[:] = 0
        with pytest.raises(Refused, match="no subject"):
            painting.revise((0, 0, 420, 300))


@pytest.mark.parametrize("tool, size, seed", [
    ("refine-edge", (420, 300), 0), ("refine-edge", (233, 170), 1),
    ("matte", (220, 160), 2), ("refine-edge", (1200, 1130), 3),
], ids=["medium", "small", "small trimap", "reduced"])
def test_stroke_by_stroke_is_the_same_as_all_at_once(tool, size, seed):
    """So the order of the strokes does not matter either."""
    random = np.random.default_rng(seed)
    scene = fur_on_sky(*size, radius=size[1] // 3, length=12)
    mask = trimap_of(scene.alpha)
    with Painting(tool, scene.photo, mask) as painting:
        matte = painting.matte()
        paints = [(KEEP, 1), (HAIR, 1), (0, 0), (REMOVE, 1)]
        for paint in paints * 2 if size[0] < 1000 else paints[:2]:
            change = scribble(random, painting.hints, paint)
            if random.random() < 0.5:
                painting.revise(change, quick=True)
            try:
                done = painting.revise(change, polls=int(2 ** random.uniform(0, 12)))
            except Refused:
                done = painting.revise(change)

            x, y, width, height = done
            before, matte = matte, painting.matte()
            before[y:y + height, x:x + width] = matte[y:y + height, x:x + width]
            assert np.array_equal(before, matte)

        hints = painting.hints
        assert np.array_equal(
            matte, run(tool, scene.photo, mask, want="matte", hints=hints, threads=1))
        firm = (hints[..., 1] == 1) & (hints[..., 0] != HAIR)
        assert firm.any() and np.array_equal(matte[firm], hints[firm][:, 0])

        hints[:] = 0
        painting.revise((0, 0, *size))
        assert np.array_equal(painting.matte(),
                              run(tool, scene.photo, mask, want="matte"))


@pytest.mark.parametrize("seed", range(12))
def test_any_hints_on_any_photo_give_a_matte_that_obeys_them(seed):
    random = np.random.default_rng(seed)
    height, width = random.integers(2, 200, 2)

    def blocks(values):
        side = int(random.integers(1, 60))
        cells = random.choice(values, (height, width))
        return cells.repeat(side, 0)[:height].repeat(side, 1)[:, :width]

    mask = blocks([0, 0.5, 1])
    mask[0, 0], mask[-1, -1] = 0, 1
    hints = np.dstack([blocks([KEEP, HAIR, REMOVE]), blocks([0, 0, 1])])
    photo = random.normal(0.5, 10 ** random.uniform(-4, 2),
                          (height, width, random.integers(1, 5)))
    photo[random.random(photo.shape) < 0.01] = np.nan

    matte = run(["matte", "refine-edge"][seed % 2], photo, mask, want="matte",
                hints=hints)
    firm = (hints[..., 1] == 1) & (hints[..., 0] != HAIR)
    assert 0 <= matte.min() and matte.max() <= 1
    assert np.array_equal(matte[firm], hints[firm][:, 0])


def test_a_quick_answer_shows_where_a_stroke_will_spread():
    patch = disc(180, 150, 30)
    photo = Composite(SCENE.subject, SCENE.alpha * ~patch, SCENE.background).photo
    with Painting("refine-edge", photo, LASSO, radius=6) as painting:
        before = painting.matte()
        painting.hints[disc(172, 150, 4)] = REMOVE, 1
        x, y, width, height = painting.revise((160, 140, 20, 20), quick=True)
        sketch = painting.matte()
        painting.revise((160, 140, 20, 20))
        assert np.array_equal(painting.matte(), run(
            "refine-edge", photo, LASSO, want="matte", radius=6, hints=painting.hints))

    assert sketch[patch].mean() < 0.1
    before[y:y + height, x:x + width] = sketch[y:y + height, x:x + width]
    assert np.abs(sketch - before).max() < 1e-6 and max(width, height) < 80


def test_a_quick_answer_shows_what_hair_will_find():
    hair = disc(310, 150, 25)
    with Painting("refine-edge", SCENE.photo, LASSO, method="none") as painting:
        painting.hints[hair] = HAIR, 1
        painting.revise((280, 120, 60, 60), quick=True)
        sketch = painting.matte()
    truth = SCENE.alpha[hair]
    assert sad(sketch[hair], truth) < 0.75 * sad(LASSO[hair], truth)
    assert np.array_equal(sketch[~hair], LASSO[~hair])


def test_the_band_of_a_trimap_is_its_gray_as_painted():
    trimap = trimap_of(SCENE.alpha)
    hair, keep = disc(40, 40, 20), disc(310, 150, 15)
    with Painting("matte", SCENE.photo, trimap,
                  painted((HAIR, hair), (KEEP, keep))) as painting:
        assert np.array_equal(painting.band(), (STRANDS | hair) & ~keep)


@pytest.mark.parametrize("shrink", [1, 3])
def test_the_band_of_a_rough_mask_follows_the_radius(shrink):
    def within(radius):
        middles = np.s_[shrink // 2::shrink, shrink // 2::shrink]
        return (grown(LASSO, radius) - shrunk(LASSO, radius))[middles]

    with Painting("refine-edge", SCENE.photo, LASSO, radius=12,
                  shrink=shrink) as painting:
        band = painting.band()
    assert (within(10) <= band).all() and (band <= within(14)).all()


@pytest.mark.parametrize("scenery, most", [("chelsea", 0.017), ("rocket", 0.031)])
def test_hair_that_strays_over_a_hard_edge_brings_in_little_haze(scenery, most):
    alpha = oval()
    cloth = photos.enlarged(photos.sample("gravel"), 400, 300) * [0.9, 0.8, 0.7]
    photo = on_wall(alpha, cloth, photos.enlarged(photos.sample(scenery), 400, 300))
    rim = grown(alpha > 0.5, 20) > shrunk(alpha > 0.5, 20)
    after = refine(photo, np.float32(alpha > 0.5), (HAIR, rim))
    assert sad(after, alpha) < most * rim.sum()


def test_trimming_a_shadow_does_not_bite_the_tire():
    like = np.zeros((500, 700))
    tire, shadow = disc(350, 240, 150, like), disc(350, 245, 150, like)
    color = np.where(disc(350, 240, 115, like)[..., None], [0.95] * 3, 0.06)
    both = np.float32(tire | shadow)
    result = refine(on_wall(both, color, (0.5,) * 3), shapes.box_around(both, 20),
                    (REMOVE, shadow & ~disc(350, 240, 151, like)), edge="hard")
    assert (1 - result)[tire].sum() < 150
