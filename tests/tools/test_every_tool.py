"""What holds for any tool. A new one is covered by being in the list of tools.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import functools

import numpy as np
import pytest

import harness
from harness import Flags, Refused, photos
from harness.examples import FACE, example
from harness.scores import largest_difference, psnr

pytestmark = pytest.mark.parametrize("tool", harness.tools())

# More than one tile each way.
LARGE = photos.sample("astronaut")[:300, 60:410]


@functools.cache
def large_result(tool):
    return example(tool, LARGE).result(threads=1)


def without_alpha(image):
    return image[..., :3] if image.ndim == 3 else image


def with_a_hole(case, hidden):
    """Alpha is 0 in a patch whose color is `hidden`, and 0.6 along one side."""
    height, width = case.image.shape[:2]
    image = np.dstack([case.image, np.ones((height, width))])
    image[:, -width // 8:, 3] = 0.6
    image[height // 3:height // 2, width // 5:width // 2] = [*hidden, 0]
    return case.with_image(image)


@pytest.mark.parametrize("photo", [FACE, FACE[..., 1], LARGE],
                         ids=["color", "gray", "large"])
def test_the_example_gives_the_tool_work(tool, photo):
    """Most tests of every tool, here and in GIMP, compare two results. They would
    hold for a tool that does nothing, if it were not for this one."""
    case = example(tool, photo)
    result = large_result(tool) if photo is LARGE else case.result()
    assert largest_difference(result, case.untouched()) > 0.06


def test_threads_and_instruction_sets_make_no_difference(tool):
    case = example(tool, LARGE)
    expected = large_result(tool)
    assert largest_difference(case.result(threads=5), expected) < 1e-5
    for name in harness.instruction_sets()[:-1]:
        with harness.instruction_set(name):
            assert psnr(case.result(), expected) > 60, name


def test_a_region_equals_that_part_of_the_whole(tool):
    case = example(tool, LARGE)
    whole = large_result(tool)
    random = np.random.default_rng(7)
    areas = [(0, 0, 1, 1), (349, 299, 1, 1), (0, 127, 350, 2), (255, 0, 3, 300)]
    for x, y in random.integers(0, 250, (3, 2)).tolist():
        areas.append((x, y, int(random.integers(1, 100)), int(random.integers(1, 50))))

    for x, y, width, height in areas:
        part = case.result(area=(x, y, width, height))
        assert largest_difference(part, whole[y:y + height, x:x + width]) < 1e-4


@pytest.mark.parametrize("turn", [
    np.fliplr, np.flipud, lambda image: image.swapaxes(0, 1),
], ids=["mirrored", "flipped", "transposed"])
def test_turning_the_picture_turns_the_result(tool, turn):
    """Smooth Skin looks for upright faces, so it gets a cheek with none."""
    case = example(tool)
    if tool == "skin" and turn is not np.fliplr:
        case = case.with_image(LARGE[108:122, 130:200])
    assert largest_difference(case.map(turn).result(), turn(case.result())) < 1e-3


@pytest.mark.parametrize("height, width", [(1, 1), (1, 40), (40, 1), (2, 2), (61, 67)])
@pytest.mark.parametrize("gray", [False, True], ids=["color", "gray"])
def test_tiny_images(tool, height, width, gray):
    case = example(tool, FACE[..., 1] if gray else FACE)
    if case.has(Flags.STRETCHES):
        case.guide = case.guide[:4 * height, :4 * width]
        case.image = case.image[:height, :width]
    else:
        case = case.map(lambda image: image[:height, :width])

    try:
        assert np.isfinite(case.result()).all()
    except Refused as refusal:
        assert case.has(Flags.MAKES_MATTE) and "select" in str(refusal).lower()


@pytest.mark.parametrize("value", [0, 1])
def test_black_and_white_stay_flat(tool, value):
    case = example(tool)
    result = case.with_image(np.full_like(case.image, value)).result()
    assert np.isfinite(result).all()
    if not case.has(Flags.MAKES_MATTE):
        assert np.ptp(result) < 1e-4
    if not case.has(Flags.MAKES_MATTE | Flags.LINEAR):
        assert np.abs(result - value).max() < 1e-4


@pytest.mark.parametrize("hidden", [(1, 0, 1), (np.nan, np.inf, 1e6)])
def test_hidden_colors_stay_hidden(tool, hidden):
    case = example(tool)
    first, second = with_a_hole(case, (0, 1, 0)), with_a_hole(case, hidden)
    expected, result = first.result(), second.result()

    if case.has(Flags.STRETCHES):
        visible = expected[..., 3] > 0
    else:
        visible = first.image[..., 3] > 0
    if not case.has(Flags.STRETCHES | Flags.MAKES_MATTE):
        assert np.array_equal(result[..., 3], np.float32(first.image[..., 3]))
    assert largest_difference(result[visible], expected[visible]) < 1e-4


def test_opaque_alpha_changes_nothing(tool):
    case = example(tool)
    opaque = case.with_image(np.dstack([case.image, np.ones(case.image.shape[:2])]))
    assert largest_difference(without_alpha(opaque.result()), case.result()) < 1e-3


@pytest.mark.parametrize("value", [np.nan, np.inf, -np.inf, 1e6])
def test_one_wild_pixel_does_no_harm_far_away(tool, value):
    """A measurement of the whole picture may move by one pixel's share."""
    case = example(tool, LARGE)
    clean = large_result(tool)
    image = case.image.copy()
    image[5, 5] = value
    result = case.with_image(image).result()

    assert np.isfinite(value) or np.isfinite(result[30:]).all()
    assert largest_difference(result[200:], clean[200:]) < 1e-3
    assert largest_difference(result[:, 250:], clean[:, 250:]) < 1e-3


def shrunk(image, shrink):
    size = len(image) // shrink
    return image.reshape(size, shrink, size, shrink, -1).mean(axis=(1, 3))


@functools.cache
def coarse_work(tool):
    """An example whose work can be seen from afar, its values and its result."""
    case = example(tool, photos.sample("astronaut")[:320, 60:380])
    ranges = harness.ranges(tool)
    values = {name: 20 for name in ("radius", "sigma-space") if name in ranges}
    if "noise" in ranges:
        noise = np.random.default_rng(1).normal(0, 0.08, case.image.shape)
        case = case.with_image(case.image + noise)
    return case, values, case.result(**values)


def zoomed_out(tool, shrink):
    """The final result made smaller, the preview, and the picture or mask that the
    tool was given."""
    case, values, result = coarse_work(tool)
    final = shrunk(result, shrink)

    if case.has(Flags.TAKES_LABELS):
        picked = case.image[shrink // 2::shrink, shrink // 2::shrink]
        case = case.with_image(picked.repeat(shrink, axis=0).repeat(shrink, axis=1))
    given = case.guide if case.has(Flags.MAKES_MATTE) else case.image
    return final, np.atleast_3d(case.result(shrink=shrink, **values)), given


@pytest.mark.parametrize("shrink", [2, 4])
def test_a_zoomed_out_preview_has_the_final_look(tool, shrink):
    final, preview, given = zoomed_out(tool, shrink)
    stretch = 320 // len(given)
    untouched = shrunk(given, shrink).repeat(stretch, axis=0).repeat(stretch, axis=1)

    # An input that is small to begin with loses more by being made smaller.
    share = 0.4 if stretch == 1 else 0.7
    assert np.abs(preview - final).mean() < share * np.abs(untouched - final).mean()


def test_the_smallest_preview_has_the_final_colors(tool):
    final, preview, _ = zoomed_out(tool, 64)
    assert np.abs(preview - final).mean() < 0.15


def test_every_preset_has_an_effect(tool):
    case = example(tool)
    for values in [{}, *harness.presets(tool)]:
        result = case.result(**values)
        assert np.isfinite(result).all(), values
        assert largest_difference(result, case.untouched()) > 2 / 255, values


def test_both_ends_of_every_range_work(tool):
    case = example(tool, FACE[::2, ::2])
    for name, ends in harness.ranges(tool).items():
        for value in ends:
            assert np.isfinite(case.result(**{name: value})).all(), (name, value)
        for value in ends[0] - 1, ends[1] + 1:
            with pytest.raises(Refused, match=name):
                case.result(**{name: value})
