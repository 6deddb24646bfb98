"""The operations give their tools' pixels, however GEGL asks for them.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import subprocess

import numpy as np
import pytest
from numpy.testing import assert_allclose

from harness import CHECKOUT, Flags, flags, photos, run
from harness.gimp import MODULE
from harness.graphs import (LIVE_DEFAULTS, LIVE_TOOLS, Gegl, assert_same, buffer_of,
                            rect_of, render, set_values, write)
from reference import guided
from reference.guided_filter import decode, encode

PHOTO = photos.load(CHECKOUT / "data/demo.jpg")
SMALL = PHOTO[100:161, 200:267]
MEASURING = ["denoise", "dehaze", "tone-map"]

every_tool = pytest.mark.parametrize("tool", LIVE_TOOLS)


def noisy(image, sigma=0.02):
    noise = np.random.default_rng(1).normal(0, sigma, image.shape)
    return np.float32(np.clip(image + noise, 0, 1))


# Larger than one of the cache's blocks, either way.
WIDE = noisy(photos.enlarged(PHOTO, 1100, 90))
TALL = noisy(photos.enlarged(PHOTO[:, 200:], 90, 1100))


def expected(tool, image, guide=None, **options):
    """What the tool makes of an R′G′B′ image with no alpha, without GEGL."""
    options = {**LIVE_DEFAULTS.get(tool, {}), **options}
    if flags(tool) & Flags.LINEAR:
        return encode(run(tool, decode(image), **options))
    return run(tool, image, guide, **options)


def part(image, rect):
    x, y, width, height = rect
    return image[y:y + height, x:x + width]


@pytest.mark.parametrize("values", [
    {},
    {"radius": 3, "epsilon": 1e-6},
    {"radius": 200},
    {"guide_mode": "gray"},
    {"guide_mode": "per-channel"},
], ids=str)
@pytest.mark.parametrize("guide", [None, PHOTO[:61, :67]], ids=["alone", "joint"])
def test_the_filter_equals_the_reference(graph, guide, values):
    if guide is None:
        node = graph.add("guided:filter", graph.picture(SMALL), **values)
    else:
        node = graph.add("guided:joint-filter", graph.picture(SMALL),
                         graph.picture(guide), **values)
    assert_same(render(node, SMALL), guided(SMALL, guide, **values))


@every_tool
@pytest.mark.parametrize("image", [noisy(SMALL), noisy(SMALL[..., 1]), SMALL[:1, :1]],
                         ids=["color", "gray", "one pixel"])
def test_an_operation_gives_its_tools_pixels(graph, tool, image):
    node = graph.add(f"guided:{tool}", graph.picture(image))
    assert_same(render(node, image), expected(tool, image), tool)


@every_tool
def test_alpha_is_kept_and_hidden_colors_stay_hidden(graph, tool):
    image = np.dstack([noisy(SMALL), np.ones_like(SMALL[..., 0])])
    image[20:40, 20:40, 3] = 0
    other = image.copy()
    other[20:40, 20:40, :3] = 1, 0, 1
    first, second = (render(graph.add(f"guided:{tool}", graph.picture(each)), image)
                     for each in (image, other))

    visible = image[..., 3] > 0
    assert_same(first[visible], second[visible], tool)
    assert (first[..., 3] == image[..., 3]).all()


@every_tool
def test_the_encoding_of_the_input_makes_no_difference(graph, tool):
    in_bytes = photos.to_bytes(noisy(SMALL))
    image = np.float32(in_bytes / 255)
    linear = graph.picture(np.float32(decode(image)), linear=True)

    assert_same(render(graph.add(f"guided:{tool}", linear), image),
                expected(tool, image), tool)
    assert_same(render(graph.add(f"guided:{tool}", graph.picture(in_bytes)), image),
                expected(tool, image, steps=255), tool)


@every_tool
@pytest.mark.parametrize("image", [WIDE, TALL], ids=["wide", "tall"])
@pytest.mark.parametrize("origin", [(0, 0), (-333, 77)], ids=str)
def test_tiles_in_any_order_leave_no_seam(graph, tool, image, origin):
    node = graph.add(f"guided:{tool}", graph.picture(image, origin))
    wanted = expected(tool, image)
    random = np.random.default_rng(2)
    width, height = random.integers(30, 200, 2).tolist()
    corners = [(x, y) for y in range(0, len(image), height)
               for x in range(0, len(image[0]), width)]

    for x, y in random.permutation(corners).tolist():
        tile = part(wanted, (x, y, width, height))
        rect = rect_of(tile, (origin[0] + x, origin[1] + y))
        assert_same(render(node, image, rect), tile, tool)


@pytest.mark.parametrize("values", [{"subsample": 3}, {"window": "gaussian"}], ids=str)
def test_strips_of_the_other_forms_leave_no_seam(graph, values):
    node = graph.add("guided:filter", graph.picture(TALL, (0, -50)), **values)
    strips = [render(node, TALL, (0, y, 90, 100)) for y in range(-50, 1050, 100)]
    assert_same(np.vstack(strips), run("filter", TALL, **values))


@every_tool
def test_a_change_of_the_input_is_followed(graph, tool):
    buffer = buffer_of(WIDE)
    node = graph.add(f"guided:{tool}", graph.add("gegl:buffer-source", buffer=buffer))
    render(node, WIDE)

    # It ends where a cell of the cache does, so its reach is in the next.
    painted = WIDE.copy()
    painted[:, 128:768] = noisy(painted[:, 128:768] / 2 + 0.5, 0.1)
    write(buffer, painted[:, 128:768], (128, 0))
    assert_same(render(node, WIDE), expected(tool, painted), tool)


@every_tool
def test_a_new_input_is_followed_even_while_bypassed(graph, tool):
    source = graph.picture(SMALL)
    node = graph.add(f"guided:{tool}", source)
    render(node, SMALL)

    for image in noisy(SMALL / 2, 0.05), noisy(PHOTO[:40, :90]):
        node.set_passthrough(True)
        set_values(source, buffer=buffer_of(image))
        assert_same(render(node, image), image)
        node.set_passthrough(False)
        assert_same(render(node, image), expected(tool, image), tool)


@every_tool
def test_a_change_of_any_value_is_followed(graph, tool):
    image = noisy(SMALL)
    node = graph.add(f"guided:{tool}", graph.picture(image))
    render(node, image)

    values = {}
    for spec in Gegl.Operation.list_properties(f"guided:{tool}"):
        default = node.get_property(spec.name)
        if type(default) in (int, float):
            values[spec.name] = default + 1 if type(default) is int else (
                default / 2 or 0.05)
            set_values(node, **values)
            assert_same(render(node, image), expected(tool, image, **values), tool)
    assert values


@pytest.mark.parametrize("tool, values", [
    ("denoise", {"luma": 0.5}), ("dehaze", {"strength": 0.4}),
    ("tone-map", {"saturation": 0.5})])
def test_the_picture_is_measured_once(graph, tool, values):
    """A change that GEGL keeps quiet about would show in a second measurement."""
    image = noisy(photos.enlarged(PHOTO, 2000, 64) / 2, 0.08)
    changed = noisy(photos.enlarged(PHOTO, 2000, 64) / 2 + 0.5, 0.01)
    changed[:, :600] = image[:, :600]
    buffer = buffer_of(image)
    node = graph.add(f"guided:{tool}", graph.add("gegl:buffer-source", buffer=buffer))
    left = 0, 0, 200, 64
    before, after = (part(expected(tool, each, **values), left)
                     for each in (image, changed))
    assert np.abs(before - after).max() > 3e-3

    render(node, image, left)
    buffer.freeze_changed()
    write(buffer, changed)
    set_values(node, **values)
    assert_same(render(node, image, left), before, tool)

    buffer.thaw_changed()
    assert_same(render(node, image, left), after, tool)


def test_stacked_operations_and_later_ones_leave_the_result_alone(graph):
    first = graph.add("guided:filter", graph.picture(TALL), radius=4)
    second = graph.add("guided:filter", first, radius=20)
    once = run("filter", TALL, radius=4)

    assert_same(render(graph.add("gegl:invert-gamma", first), TALL), 1 - once)
    assert_same(render(second, TALL), run("filter", once, radius=20))
    assert_same(render(first, TALL), once)


@every_tool
def test_a_zoomed_out_view_is_the_result_made_smaller(graph, tool):
    image = noisy(PHOTO[:256, 128:384])
    result = graph.picture(np.float32(expected(tool, image)))
    node = graph.add(f"guided:{tool}", graph.add("gegl:opacity", graph.picture(image)))

    assert_same(render(node, image, (0, 0, 64, 64), level=2),
                render(result, image, (0, 0, 64, 64), level=2), tool)


def test_a_missing_guide_is_the_input_and_can_come_and_go(graph):
    guide = PHOTO[:61, :67, 0]
    node = graph.add("guided:joint-filter", graph.picture(SMALL))
    assert_same(render(node, SMALL), guided(SMALL))

    graph.picture(guide).connect_to("output", node, "aux")
    assert_same(render(node, SMALL), guided(SMALL, guide))

    node.disconnect("aux")
    assert_same(render(node, SMALL), guided(SMALL))


@pytest.mark.parametrize("x", [30, 5000])
def test_beyond_the_guide_is_gray(graph, x):
    guide = np.full_like(SMALL, 0.5)
    guide[10:, x:] = PHOTO[:51, :max(67 - x, 0)]
    node = graph.add("guided:joint-filter", graph.picture(SMALL),
                     graph.picture(PHOTO[:100, :100], (x, 10)))
    assert_same(render(node, SMALL), guided(SMALL, guide))


def test_an_infinite_guide_is_read_where_the_input_is(graph):
    checks = graph.add("gegl:checkerboard")
    node = graph.add("guided:joint-filter", graph.picture(SMALL), checks)
    assert_same(render(node, SMALL), guided(SMALL, render(checks, SMALL)))


@every_tool
def test_an_infinite_input_is_filtered_unless_it_must_be_measured(graph, tool):
    checks = graph.add("gegl:checkerboard")
    plane = render(checks, SMALL, (-200, -200, 400, 400))
    wanted = plane if tool in MEASURING else expected(tool, plane)

    result = render(graph.add(f"guided:{tool}", checks), SMALL, (-20, -20, 40, 40))
    assert_same(result, wanted[180:220, 180:220], tool)


@every_tool
def test_an_empty_input_gives_an_empty_result(graph, tool):
    off_the_picture = graph.add("gegl:crop", graph.picture(SMALL), x=500.0,
                                width=10.0, height=10.0)
    for source in None, graph.add("gegl:nop"), off_the_picture:
        assert not render(graph.add(f"guided:{tool}", source), SMALL).any()


def test_the_manuals_command_lines(tmp_path):
    guide = PHOTO[:61, :67]
    (tmp_path / "gegl-0.4").mkdir()
    (tmp_path / "gegl-0.4/plug-ins").symlink_to(MODULE.parent)
    photos.save(tmp_path / "photo.png", SMALL)
    photos.save(tmp_path / "guide.png", guide)

    page = (CHECKOUT / "docs/live-filters.md").read_text()
    subprocess.run(["env", f"XDG_DATA_HOME={tmp_path}", "sh", "-ec",
                    page.split("```sh")[1].split("```")[0]], cwd=tmp_path, check=True)

    for name, wanted in [("clear", expected("dehaze", SMALL, strength=0.6, steps=255)),
                         ("smooth", guided(SMALL, guide, radius=5))]:
        assert_allclose(photos.load(tmp_path / f"{name}.png"), wanted.clip(0, 1),
                        atol=1.01 / 255)
