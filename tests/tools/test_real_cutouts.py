"""What real masks and photos ask of Refine Edge and Matte, one kind at a time.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
import pytest
from scipy import ndimage

from harness import photos, run
from harness.examples import example
from harness.hair import (Composite, blurred_and_cut, fur_on_sky, grown, polygon, sad,
                          shrunk, trimap_of)
from harness.shapes import RED, drawn, noisy, on_wall, oval

BOTH = ("pixels", "matte")


def refine(photo, mask, want="matte", **options):
    return run("refine-edge", photo, np.float32(mask), want=want, **options)


def test_a_patch_of_the_backgrounds_color_is_not_bitten_out():
    alpha = oval()
    patch = drawn(400, 300, lambda pen, at: pen.rectangle(at(150, 0, 250, 105), 255))
    patch *= shrunk(alpha > 0.5, 7)
    result = refine(on_wall(alpha * (1 - patch)), polygon(alpha > 0.5, 4))
    assert result[patch > 0.5].min() > 0.95
    assert sad(result, alpha) < 0.3 * sad(polygon(alpha > 0.5, 4), alpha)


def test_a_shadow_does_not_join_a_hard_edge():
    alpha = oval()
    shadow = ndimage.gaussian_filter(np.roll(alpha, 12, axis=0), 8)[..., None]
    floor = 0.8 - 0.5 * shadow.repeat(3, 2)
    photo = noisy(Composite(np.float32(0.1), alpha, floor).photo)
    result = refine(photo, polygon(alpha > 0.5, 4))
    assert result[grown(alpha, 2) == 0].max() < 0.05


@pytest.mark.parametrize("distance", [4, 10, 17])
def test_a_loose_lasso_closes_in(distance):
    alpha = oval()
    mask = grown(alpha > 0.5, distance)
    assert sad(refine(on_wall(alpha), mask), alpha) < 0.05 * sad(mask, alpha)


@pytest.mark.parametrize("size", [1, 4], ids=["small", "large"])
def test_loose_strands_are_kept_and_the_wall_and_its_pipe_are_not(size):
    width, height = 500 * size, 400 * size
    random = np.random.default_rng(2)

    def strands(pen, at):
        for angle in random.uniform(np.pi, 2 * np.pi, 150):
            root = size * (250 + 260j + 100 * np.exp(1j * angle))
            turn = np.exp(1j * (angle + random.normal(0, 0.4)))
            tip = root + size * random.uniform(6, 24) * turn
            pen.line(at(root.real, root.imag, tip.real, tip.imag), 90, 2)

    hair = drawn(width, height, strands, 2)
    head = drawn(width, height, lambda pen, at: pen.ellipse(
        at(*np.multiply(size, [150, 160, 350, 360])), 255), 1)
    alpha = np.maximum(ndimage.gaussian_filter(head, 1.5 * size), hair)
    locks = photos.enlarged(photos.sample("grass"), width, height) * RED * 0.7
    wall = np.full((height, width, 3), 0.8)
    wall[:, 250 * size:253 * size] = 0.5
    result = refine(on_wall(alpha, locks, wall), head)

    loose = (alpha > 0.15) & (grown(head, 6 * size) == 0)
    assert (result[loose] > 0.04).mean() > 0.7
    assert result[ndimage.maximum_filter(alpha, 4 * size + 1) == 0].mean() < 0.001
    assert result[145 * size:150 * size, 251 * size].min() < 0.03
    assert result[:134 * size].max() < 0.03


def test_a_finished_matte_is_left_alone():
    scene = fur_on_sky()
    assert sad(refine(scene.photo, scene.alpha), scene.alpha) < 1


def test_a_rough_stretch_of_a_finished_matte_is_refined():
    scene = fur_on_sky(700, 500, radius=200)
    rough = grown(blurred_and_cut(scene.alpha), 5)
    rough = ndimage.gaussian_filter(rough, 1)
    mask = np.where(np.arange(700) > 450, rough, scene.alpha)
    result = refine(scene.photo, mask)
    left, right = np.s_[:, :330], np.s_[:, 520:]
    assert sad(result[left], scene.alpha[left]) < 10
    assert sad(result[right], scene.alpha[right]) < 0.3 * sad(mask[right],
                                                              scene.alpha[right])


@pytest.mark.parametrize("is_applied", [False, True], ids=["masked", "applied"])
def test_a_decontaminated_cut_out_is_no_worse_for_refining_again(is_applied):
    scene = fur_on_sky()
    pixels, first = refine(scene.photo, blurred_and_cut(scene.alpha), BOTH,
                           decontaminate=True)
    again = refine(np.dstack([pixels, first]) if is_applied else pixels, first)
    assert sad(again, scene.alpha) < 1.05 * sad(first, scene.alpha)


@pytest.mark.parametrize("softness", [0, 1])
def test_transparent_is_background_and_a_rim_goes(softness):
    alpha = oval()
    opacity = photos.to_bytes(ndimage.gaussian_filter(grown(alpha > 0.5, 4), softness))
    opacity = np.float32(opacity) / 255
    result = refine(np.dstack([on_wall(alpha), opacity]), opacity)
    assert result[opacity == 0].max() == 0
    assert sad(result, alpha) < 0.15 * sad(opacity, alpha)


@pytest.mark.parametrize("size", [1, 6], ids=["small", "large"])
@pytest.mark.parametrize("thickness", [2, 5])
def test_thin_parts_that_were_selected_stay(thickness, size):
    width, height = 400 * size, 300 * size
    rods = drawn(width, height, lambda pen, at: [
        pen.line(at(*np.multiply(size, [x, 100, 2 * x - 200, 10])), 255, 2 * thickness)
        for x in (150, 200, 237)], 2)
    body = drawn(width, height, lambda pen, at: pen.rectangle(
        at(*np.multiply(size, [40, 100, 360, 280])), 255), 1)
    scenery = photos.enlarged(photos.sample("coffee"), width, height)
    photo = Composite(np.where(body[..., None] > 0, RED, 0.6), np.maximum(rods, body),
                      scenery).photo
    result = refine(photo, np.maximum(rods, body) > 0.5)
    assert result[(rods > 0.9) & (body == 0)].mean() > 0.8


def test_where_the_photo_shows_no_edge_the_mask_stays():
    alpha = oval()
    plate = 0.97 - 0.15 * np.linspace(-1, 1, 400).clip(0)[None, :, None].repeat(3, 2)
    photo = noisy(Composite(plate, alpha, np.float32(0.97)).photo)
    result = refine(photo, alpha > 0.5)
    assert np.abs(result - alpha)[grown(alpha, 1) == shrunk(alpha == 1, 1)].max() < 0.1


@pytest.mark.parametrize("seed", range(3))
def test_a_drawing_keeps_its_ink_line(seed):
    alpha = oval(800, 600)
    ink = alpha - ndimage.grey_erosion(alpha, 7)
    slip = np.random.default_rng(seed).integers(-3, 4, 2)
    mask = np.roll(polygon(alpha > 0.5, 6), slip, (0, 1))
    result = refine(1 - ink, mask)
    assert result[ink > 0.9].min() > 0.8
    assert sad(result, alpha) < 0.1 * sad(mask, alpha)


@pytest.mark.parametrize("radius", [2, 7, 30])
def test_the_radius_holds_in_a_reduced_picture(radius):
    alpha = drawn(2000, 1500, lambda pen, at: pen.ellipse(
        at(90, 90, 1900, 1400), 255), 1)
    mask = grown(alpha, 40)
    mask[:, :1000] = grown(alpha, radius // 2)[:, :1000]
    result = refine(on_wall(alpha), mask, radius=radius)
    beyond = grown(mask, radius) == shrunk(mask, radius)
    assert np.array_equal(result[beyond], mask[beyond])
    left = np.s_[:, :900]
    assert sad(result[left], alpha[left]) < 0.3 * sad(mask[left], alpha[left])


@pytest.mark.parametrize("color", [(0.1, 0.5, 0.2), (0.9, 0.85, 0.1), (0.1, 0.1, 0.5)])
def test_matte_keeps_a_flag_whose_color_is_on_neither_side(color):
    flag = drawn(400, 300, lambda pen, at: pen.rectangle(at(170, 15, 260, 85), 255))
    flag *= 1 - oval()
    alpha = oval() + flag
    photo = on_wall(alpha, np.where(flag[..., None] > 0, color, RED))
    trimap = np.where(grown(flag, 6) > 0, 0.5, trimap_of(oval(), 5))
    result = run("matte", photo, trimap, want="matte")
    assert result[flag == 1].mean() > 0.97
    assert result[alpha == 0].mean() < 0.003


@pytest.mark.parametrize("factor", [1 - 2e-7, 1 + 2e-7])
def test_rounding_of_8_bit_levels_changes_nothing(factor):
    case = example("refine-edge")
    result = refine(case.image * np.float32(factor), case.guide)
    assert np.abs(result - refine(case.image, case.guide)).max() < 1e-3
