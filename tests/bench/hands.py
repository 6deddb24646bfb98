"""Stand-ins for a user: the masks that one starts from, and the dabs that mend them.

All are made from a true matte. Lengths are shares of the picture's diagonal.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import math

import cv2
import numpy as np

from harness.hair import HAIR, KEEP, REMOVE

# A true alpha this close to 0 or 1 counts as that.
PURE = 0.02

LASSO_TOLERANCE = 0.005
LASSO_TREMBLE = 0.004
LOOSE_MARGIN = 0.01
TRIMAP_MARGIN = 0.01
DAB_RADIUS = 0.02
DAB_CLEARANCE = 0.001


def pixels(share, picture):
    return share * math.hypot(*picture.shape[:2])


def distance_to(region):
    return cv2.distanceTransform((~region).astype(np.uint8), cv2.DIST_L2, 5)


def clicked_around(region, random):
    """Free Select by clicks, none of which is lifted off the picture's border."""
    last = np.subtract(region.shape[::-1], 1)
    outlines = []
    for contour in cv2.findContours(region.astype(np.uint8), cv2.RETR_LIST,
                                    cv2.CHAIN_APPROX_NONE)[0]:
        if math.sqrt(cv2.contourArea(contour)) <= pixels(0.02, region):
            continue
        clicks = cv2.approxPolyDP(contour, pixels(LASSO_TOLERANCE, region), True)
        clicks = clicks.reshape(-1, 2)
        slips = random.normal(0, pixels(LASSO_TREMBLE, region), clicks.shape)
        slips[(clicks == 0) | (clicks == last)] = 0
        outlines.append((clicks + slips).astype(np.int32))

    canvas = np.zeros(region.shape, np.uint8)
    cv2.fillPoly(canvas, outlines, 1)
    return canvas.astype(np.float32)


def lasso(alpha, random):
    return clicked_around(alpha > 0.5, random)


def loose_lasso(alpha, random):
    return clicked_around(distance_to(alpha >= 0.25) < pixels(LOOSE_MARGIN, alpha),
                          random)


def coarse_mask(alpha):
    """Decided at about 320 pixels, softened and enlarged."""
    factor = 1 / max(4, max(alpha.shape) / 320)
    reduced = cv2.resize(alpha, None, None, factor, factor, cv2.INTER_AREA)
    softened = cv2.GaussianBlur((reduced > 0.5).astype(np.float32), (0, 0), 0.8)
    return cv2.resize(softened, alpha.shape[::-1])


def trimap(alpha):
    margin = pixels(TRIMAP_MARGIN, alpha)
    result = np.full_like(alpha, 0.5)
    result[distance_to(alpha <= 1 - PURE) > margin] = 1
    result[distance_to(alpha >= PURE) > margin] = 0
    return result


def add_dab(hints, matte, alpha):
    """Paints where most is wrong and nothing is painted, with the brush that mends
    most. Keep and Remove stop short of the true edge. Returns (x, y, width, height)
    around the dab."""
    bare = hints[..., 1] == 0
    errors = np.where(bare, np.abs(matte - alpha), 0)
    radius = round(pixels(DAB_RADIUS, alpha))
    nearby = cv2.blur(errors, (radius | 1,) * 2)
    nearby[errors <= 0.1] = 0
    y, x = divmod(int(nearby.argmax()), alpha.shape[1])

    clearance = pixels(DAB_CLEARANCE, alpha)
    reach = radius + math.ceil(clearance) + 2
    left, top = max(x - reach, 0), max(y - reach, 0)
    box = np.s_[top:y + reach + 1, left:x + reach + 1]
    truth = alpha[box]
    rows, columns = np.indices(truth.shape)
    dab = np.hypot(columns + left - x, rows + top - y) <= radius

    suits = {KEEP: truth > 1 - PURE, REMOVE: truth < PURE}
    suits[HAIR] = ~(suits[KEEP] | suits[REMOVE])
    brush = max(suits, key=lambda brush: errors[box][dab & suits[brush]].sum())
    if brush != HAIR:
        dab &= distance_to(~suits[brush]) > clearance
    hints[box][dab & bare[box]] = brush, 1
    return left, top, *truth.shape[::-1]
