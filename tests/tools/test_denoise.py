"""Denoise.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import numpy as np
import pytest

from harness import photos, run
from harness.examples import FACE
from harness.exposures import noise_like, with_noise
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


@pytest.mark.parametrize("name", ["astronaut", "chelsea", "coffee", "brick", "text"])
@pytest.mark.parametrize("mode", ["L", "RGB"])
def test_a_clean_photo_is_kept(name, mode):
    photo = photos.sample(name, mode)
    assert psnr(run("denoise", photo), photo) > 46


@pytest.mark.parametrize("blur", [0.7, 1.5])
def test_blotches_are_cleared(blur):
    noisy = with_noise(GRAY, 0.04, blur)
    assert run("denoise", noisy).std() < 0.3 * noisy.std()


def test_noisy_shadows_are_cleared_beside_quiet_highlights():
    scene = np.hstack([0.4 * GRAY, 1.6 * GRAY])
    noise = noise_like(scene, 1) * np.where(scene < 0.5, 0.05, 0.025)
    assert run("denoise", scene + noise)[:, :200].std() < 0.0075


def test_a_black_frame_does_not_hide_the_noise():
    framed = np.pad(with_noise(GRAY, 0.05), [(60, 60), (60, 60), (0, 0)])
    assert run("denoise", framed)[80:-80, 80:-80].std() < 0.0075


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
    part = run("denoise", noisy, area=(371, 203, 417, 190))
    assert largest_difference(part, run("denoise", noisy)[203:393, 371:788]) < 1e-5


def test_a_large_noisy_picture_is_measured_alike_when_turned():
    noisy = with_noise(photos.enlarged(PHOTO[..., 1], 1603, 410), 0.06, 0.6)
    turned = np.rot90(run("denoise", np.rot90(noisy)), -1)
    assert largest_difference(turned, run("denoise", noisy)) < 1e-4


def test_a_zoomed_out_preview_is_as_smooth_as_the_result():
    noisy = with_noise(GRAY, 0.06, 1)
    final = run("denoise", noisy).reshape(128, 2, 128, 2, 3).mean(axis=(1, 3))
    assert run("denoise", noisy, shrink=2).std() == pytest.approx(final.std(), rel=0.5)


@pytest.mark.parametrize("value", [np.nan, np.inf, 3e38])
def test_a_wild_pixel_harms_no_neighbor(value):
    noisy = with_noise(GRAY, 0.02)
    noisy[100, 100] = value
    result = run("denoise", noisy)
    result[100, 100] = 0.5 if np.isfinite(value) else result[100, 100]
    assert np.abs(result - 0.5).max() < 0.1
