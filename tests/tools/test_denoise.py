"""Denoise.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
import pytest
from scipy.ndimage import gaussian_filter

from harness import photos, run
from harness.camera import as_jpeg, demosaiced, shoot
from harness.examples import FACE
from harness.exposures import noise_like, with_noise
from harness.faces import fine_texture
from harness.scores import largest_difference, psnr
from reference.denoising import OPPONENT, denoised

PHOTO = photos.sample("astronaut")[:320, 60:380]
GRAY = np.full((256, 256, 3), 0.5, np.float32)


@pytest.mark.parametrize("size", [(64, 80), (61, 67), (50, 43), (5, 30), (3, 3)])
@pytest.mark.parametrize("photo", [FACE[..., 1], FACE], ids=["gray", "color"])
def test_it_equals_the_reference(photo, size):
    noisy = (photo + noise_like(photo, 0.08))[:size[0], :size[1]]
    result = run("denoise", noisy, noise=0.07, luma=0.9, chroma=1.5)
    assert largest_difference(result, denoised(noisy, 0.07, 0.9, 1.5)) < 1e-4


@pytest.mark.parametrize("sigma, gain", [(10, 7), (25, 10), (50, 12)])
def test_measuring_is_as_good_as_being_told(sigma, gain):
    noisy = with_noise(PHOTO, sigma / 255)
    score = psnr(run("denoise", noisy), PHOTO)
    assert score > psnr(noisy, PHOTO) + gain
    assert score > psnr(run("denoise", noisy, noise=sigma / 255), PHOTO) - 0.5


@pytest.mark.parametrize("name", ["astronaut", "chelsea", "coffee", "brick", "text",
                                  "grass", "gravel"])
@pytest.mark.parametrize("mode", ["L", "RGB"])
def test_a_clean_photo_is_kept(name, mode):
    photo = photos.sample(name, mode)
    assert psnr(run("denoise", photo), photo) > 41


@pytest.mark.parametrize("name", ["astronaut", "chelsea", "coffee"])
@pytest.mark.parametrize("electrons, quality", [(1500, 75), (400, 75), (400, 95)])
def test_a_cameras_noise_needs_no_setting(name, electrons, quality):
    noisy, clean = shoot(photos.sample(name), electrons, quality)
    score = psnr(run("denoise", noisy), clean)
    assert score > psnr(noisy, clean) + (1.5 if electrons < 1000 else 0.5)
    assert score > psnr(run("denoise", noisy, noise=0.05), clean) - 0.4


def test_heavy_noise_leaves_fine_grain_and_no_blotches():
    noisy, _ = shoot(GRAY, 60, 95)
    result = run("denoise", noisy)

    def left(part):
        return part(result @ OPPONENT.T).std() / part(noisy @ OPPONENT.T).std()

    grain = left(lambda image: image[..., 0] - gaussian_filter(image[..., 0], 1))
    assert left(lambda image: gaussian_filter(image[..., 0], 2)) < 0.5 > grain > 0.05
    assert left(lambda image: image[..., 1] - image[..., 1].mean()) < grain


@pytest.mark.parametrize("quality", [85, 95])
def test_the_pores_of_a_clean_portrait_stay(quality):
    """Skin before a plain backdrop, from a camera with plenty of light."""
    photo = np.full((384, 384, 3), 0.8, np.float32)
    photo[96:288, 96:288] = (0.8, 0.6, 0.5) + noise_like(photo[:192, :192, :1], 0.01, 1)
    photo = as_jpeg(photo + noise_like(photo[..., :1], 0.003, 0.7), quality)
    skin = np.s_[112:272, 112:272]
    assert fine_texture(run("denoise", photo)[skin]) > 0.8 * fine_texture(photo[skin])


def test_mild_noise_leaves_half_of_the_pores():
    photo = np.full((384, 384, 3), 0.8, np.float32)
    photo[96:288, 96:288] = (0.8, 0.6, 0.5) + noise_like(photo[:192, :192, :1], 0.01, 1)
    noisy = as_jpeg(photo + noise_like(photo, 0.008, 0.7), 90)
    result, skin, backdrop = run("denoise", noisy), np.s_[112:272, 112:272], np.s_[:80]
    assert fine_texture(result[skin]) > 0.5 * fine_texture(noisy[skin])
    assert result[backdrop].std() < 0.7 * noisy[backdrop].std()


@pytest.mark.parametrize("control", ["luma", "chroma"])
@pytest.mark.parametrize("image", [
    PHOTO, shoot(PHOTO, 1500, 75)[0], PHOTO[100:112, 100:112],
], ids=["clean", "camera", "too small to measure"])
def test_each_slider_has_an_effect(image, control):
    results = [run("denoise", image, **{control: value}) for value in (0, 0.5, 1, 2, 3)]
    changes = np.array([np.std(result - results[0]) for result in results[1:]])
    assert (changes[1:] > 1.1 * changes[:-1]).all()
    assert changes[-1] > 0.5 / 255


@pytest.mark.parametrize("blur", [0.7, 1.5])
def test_blotches_are_cleared(blur):
    noisy = with_noise(GRAY, 0.04, blur)
    assert run("denoise", noisy).std() < 0.3 * noisy.std()


def test_noisy_shadows_are_cleared_beside_quiet_highlights():
    scene = np.hstack([0.4 * GRAY, 1.6 * GRAY])
    noise = noise_like(scene, 1) * np.where(scene < 0.5, 0.05, 0.025)
    assert run("denoise", scene + noise)[:, :200].std() < 0.0075


def test_dark_grass_under_a_bright_sky_is_not_taken_for_stronger_noise():
    scene = np.vstack([1.3 * GRAY, 0.4 * GRAY[:128]])
    scene[256:] += noise_like(scene[256:, :, :1], 0.035, 0.5)
    noisy = with_noise(scene, 0.04)
    told = psnr(run("denoise", noisy, noise=0.04), scene)
    assert told > psnr(noisy, scene) + 5
    assert psnr(run("denoise", noisy), scene) > told - 0.5


FRAMES = {
    "black": lambda canvas: canvas,
    "video black": lambda canvas: canvas + 16 / 255,
    "gray": lambda canvas: canvas + 0.45,
    "burned sky": lambda canvas: canvas + np.float32([0.93, 0.96, 0.99]),
    "gradient": lambda canvas: np.rint(
        canvas + np.linspace(200, 250, len(canvas))[:, None, None]) / 255,
    "dithered": lambda canvas: canvas + 0.45 + noise_like(canvas, 1 / 255),
}


@pytest.mark.parametrize("frame", FRAMES)
@pytest.mark.parametrize("noisy, clean", [
    (with_noise(PHOTO, 0.05), PHOTO), shoot(PHOTO, 400, 90),
], ids=["white", "camera"])
def test_a_frame_does_not_hide_the_noise(noisy, clean, frame):
    alone = psnr(run("denoise", noisy), clean)
    assert alone > psnr(noisy, clean) + 2
    for top, left in np.random.default_rng(5).integers(0, 200, (2, 2)):
        canvas = FRAMES[frame](np.zeros((530, 530, 3), np.float32))
        inside = np.s_[top:top + 320, left:left + 320]
        canvas[inside] = noisy
        assert psnr(run("denoise", canvas)[inside], clean) > alone - 0.5


def test_a_frame_that_went_through_jpeg_does_not_either():
    noisy = with_noise(PHOTO, 0.05)
    framed = as_jpeg(np.pad(noisy, [(83, 90), (0, 0), (0, 0)], constant_values=0.1), 90)
    alone = psnr(run("denoise", framed[83:-90]), PHOTO)
    assert alone > psnr(framed[83:-90], PHOTO) + 3
    assert psnr(run("denoise", framed)[83:-90], PHOTO) > alone - 0.5


@pytest.mark.parametrize("alpha", [0, 1])
def test_a_small_photo_is_found_on_a_large_empty_canvas(alpha):
    noisy = with_noise(PHOTO[..., 1], 0.05)
    canvas = np.full((400, 4000, 2), [0.7, alpha], np.float32)
    canvas[40:360, 1850:2170] = np.dstack([noisy, np.ones_like(noisy)])
    result = run("denoise", canvas, area=(1850, 40, 320, 320))[..., 0]
    alone = psnr(run("denoise", noisy), PHOTO[..., 1])
    assert alone > psnr(noisy, PHOTO[..., 1]) + 5
    assert psnr(result, PHOTO[..., 1]) > alone - 0.5


def height_left(dots, **values):
    """The share of each dot's height that stays, on a dark and noisy picture."""
    night = with_noise(0.3 * photos.enlarged(PHOTO, *dots.shape[1::-1]), 0.02)
    left = run("denoise", night + dots, **values) - run("denoise", night, **values)
    peaks = dots > 0.99 * dots.max()
    return left[peaks] / dots[peaks]


def dots_of(color, start=0):
    dots = np.zeros((193, 193, 3), np.float32)
    dots[start::24, start::24] = color
    return dots


@pytest.mark.parametrize("dots", [
    dots_of([0.7, 0.7, 0.7]), dots_of([0, 0.6, 0]), demosaiced(dots_of([0.7, 0, 0])),
    demosaiced(dots_of([0, 0, 0.7], 13)),
], ids=["white", "green", "demosaiced red", "demosaiced blue"])
def test_hot_pixels_go(dots):
    assert np.abs(height_left(dots)).mean() < 0.1
    assert height_left(dots, hot_pixels=False).mean() > 0.5


@pytest.mark.parametrize("width", [0.6, 1])
@pytest.mark.parametrize("color", [(1, 1, 1), (0.5, 0.7, 1)], ids=["white", "blue"])
def test_stars_stay(color, width):
    stars = gaussian_filter(dots_of(color, 12), width, axes=(0, 1))
    stars *= 0.6 / stars.max()
    assert height_left(stars).min() > 0.65
    assert height_left(stars) == pytest.approx(height_left(stars, hot_pixels=False))


@pytest.mark.parametrize("level", [0.03, 0.97])
def test_clipped_noise_leaves_no_veil(level):
    scene = np.hstack([GRAY, 2 * level * GRAY])
    noisy = with_noise(scene, 0.1)
    assert abs(noisy[:, 300:].mean() - level) > 0.02
    assert run("denoise", noisy)[:, 300:].mean() == pytest.approx(level, abs=0.008)


def test_unclipped_noise_keeps_its_mean():
    noisy = 0.06 * GRAY + noise_like(GRAY, 0.1)
    assert run("denoise", noisy).mean() == pytest.approx(noisy.mean(), abs=5e-4)


@pytest.mark.parametrize("control, kept", [("luma", [0]), ("chroma", [1, 2])])
def test_a_control_at_0_keeps_its_part_of_the_noise(control, kept):
    noisy = with_noise(GRAY, 0.05)
    change = (run("denoise", noisy, **{control: 0}) - noisy) @ OPPONENT.T
    assert np.abs(change[..., kept]).max() < 1e-6
    assert np.delete(change, kept, axis=2).std() > 0.045


def test_a_region_across_tiles_equals_the_whole():
    noisy = with_noise(photos.enlarged(PHOTO, 901, 430), 0.1)
    noisy[::7, ::11] += 1
    part = run("denoise", noisy, area=(371, 203, 417, 190))
    assert largest_difference(part, run("denoise", noisy)[203:393, 371:788]) < 1e-5


def test_a_large_noisy_picture_is_measured_alike_when_turned():
    noisy = with_noise(photos.enlarged(PHOTO[..., 1], 1603, 410), 0.06, 0.6)
    turned = np.rot90(run("denoise", np.rot90(noisy)), -1)
    assert largest_difference(turned, run("denoise", noisy)) < 1e-4


def test_a_zoomed_out_preview_is_as_smooth_as_the_result():
    noisy = with_noise(GRAY, 0.06, 1)
    final = run("denoise", noisy).reshape(128, 2, 128, 2, 3).mean(axis=(1, 3))
    assert final.std() < 0.3 * noisy.std()
    assert run("denoise", noisy, shrink=2).std() == pytest.approx(final.std(), rel=0.5)


@pytest.mark.parametrize("value", [np.nan, np.inf, 3e38])
def test_a_wild_pixel_harms_no_neighbor(value):
    noisy = with_noise(GRAY, 0.02)
    noisy[100, 100] = value
    result = run("denoise", noisy)
    result[100, 100] = 0.5 if np.isfinite(value) else result[100, 100]
    assert np.abs(result - 0.5).max() < 0.1
