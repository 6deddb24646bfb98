"""preview.py [TOOL...]: the wait from a slider's move or a stroke to the new picture.

It drives the real dialog on a 24 MP photo. The plug-in logs the time from each
change of a setting, and from the end of each stroke, until the X server has drawn
the picture that answers it. In brackets is the ratio to Gaussian Blur's time for a
megapixel. "strokes" as a TOOL measures only those.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import re
import statistics
import sys

import numpy as np
from PIL import Image

from bench.timing import HEIGHT, WIDTH
from dialog.desktop import wait_for
from dialog.driver import Gimp
from dialog.examples import show_example
from dialog.painting import KEYS, discard
from harness import photos, tools
from harness.examples import example

RADII = 8, 1500
MOVES = 6

# Each starts so far from a place on the outline, and runs so far along it, in the
# photo's pixels. The brush has its first size, which is 180 of them.
STROKES = [("keep", (60, -90), 0), ("remove", (-60, 90), 0), ("hair", (150, -200), 400)]


def show_large(gimp, tool):
    photo = Image.fromarray(photos.to_bytes(photos.sample("astronaut")))
    photo = np.float32(photo.resize((WIDTH // 4, HEIGHT // 4))) / 255
    show_example(gimp, example(tool, photo), "u8-non-linear")
    gimp.run(f"""
        Gimp.context_set_interpolation(Gimp.InterpolationType.NONE)
        image.undo_disable()
        image.scale({WIDTH}, {HEIGHT})""")


def blur_time(gimp):
    """The best time of GIMP's Gaussian Blur, in milliseconds a megapixel."""
    show_large(gimp, "filter")
    return min(gimp.run("""
        import time
        copy = image.duplicate()
        target = copy.get_layers()[0]
        blur = Gimp.DrawableFilter.new(target, "gegl:gaussian-blur", "")
        for axis in "xy":
            blur.get_config().set_property(f"std-dev-{axis}", 8.0)
        start = time.perf_counter()
        target.merge_filter(blur)
        seconds = time.perf_counter() - start
        copy.delete()
        seconds""") for _ in range(2)) * 1000 / (WIDTH * HEIGHT / 1e6)


def latencies(gimp, action):
    """Milliseconds to the first picture and to the final one."""
    start = len(gimp.log())
    action()
    wait_for(lambda: "final picture" in gimp.log()[start:], "the picture")
    times = re.findall(r"picture after (\d+) us", gimp.log()[start:])
    return int(times[0]) / 1000, int(times[-1]) / 1000


def nudger(dialog):
    """Returns what changes the first setting back and forth: a slider if there
    is one, else a check box or a list."""
    controls = [*dialog.find("scroll pane").walk()]
    for role in "spin button", "check box", "combo box":
        if found := [widget for widget in controls if widget.role == role]:
            control = found[0] if role != "combo box" else found[-1]
            break

    if control.role == "spin button":
        start = control.value
        step = -max(1, round(start / 10)) if start >= 2 else -start / 10 or 1
        return lambda move: setattr(control, "value", start + step * (1 - move % 2))
    if control.role == "check box":
        return lambda move: control.click()
    return lambda move: control.node.select_child(1 - move % 2)


def radius_nudger(dialog, radius):
    entry = dialog.reveal("spin button", "Radius")
    return lambda move: setattr(entry, "value", radius - 1 + move % 2)


def cells(gimp, nudge, blur):
    """An even number of moves leaves the setting as it was."""
    first, final = zip(*(latencies(gimp, lambda: nudge(move))
                         for move in range(MOVES)))
    wait = statistics.median(first)
    return f"{wait:.0f} ({wait / blur:.2f}) | {statistics.median(final):.0f}"


def measure(gimp, tool, blur):
    show_large(gimp, tool)
    opening = latencies(gimp, lambda: gimp.open_tool(tool))[0]
    dialog = gimp.dialog
    nudgers = {f"`{tool}`": nudger(dialog)} if tool != "filter" else {
        f"`filter`, radius {radius}": radius_nudger(dialog, radius) for radius in RADII}

    at_fit = [cells(gimp, nudge, blur) for nudge in nudgers.values()]
    latencies(gimp, dialog.find("button", "1:1").click)
    for (name, nudge), fit in zip(nudgers.items(), at_fit):
        print(f"| {name} | {fit} | {cells(gimp, nudge, blur)} | {opening:.0f} |",
              flush=True)
    dialog.cancel()


def stroke_waits(gimp, place, zoom):
    """Milliseconds to the first and the final picture, for each of STROKES.
    `place` is on the screen, and on the right side of the subject."""
    desktop = gimp.desktop
    waits = []
    for brush, offset, length in STROKES:
        x, y = np.int32(place + zoom * np.array(offset))
        desktop.press(KEYS[brush])
        desktop.xdotool("mousemove", x, y, "mousedown", 1,
                        "mousemove", x, y + round(zoom * length))
        waits.append(latencies(gimp, lambda: desktop.xdotool("mouseup", 1)))
    for _ in STROKES:
        latencies(gimp, lambda: desktop.press("ctrl+z"))
    return waits


def stroke_cells(gimp, place, zoom, blur):
    waits = np.median([stroke_waits(gimp, place, zoom) for _ in range(3)], axis=0)
    return " | ".join(f"{first:.0f} ({first / blur:.1f}), {final:.0f}"
                      for first, final in waits)


def measure_strokes(gimp, tool, blur):
    show_large(gimp, tool)
    *_, top, right, bottom = gimp.run("tuple(Gimp.Selection.bounds(image))")
    latencies(gimp, lambda: gimp.open_tool(tool))
    canvas = gimp.dialog.canvas
    zoom = min(canvas.box[2] / WIDTH, canvas.box[3] / HEIGHT)
    from_middle = np.array([right - WIDTH / 2, (top + bottom - HEIGHT) / 2])
    place = canvas.middle + zoom * from_middle
    print(f"| `{tool}`, Fit | {stroke_cells(gimp, place, zoom, blur)} |", flush=True)

    gimp.desktop.press("m")
    latencies(gimp, lambda: gimp.desktop.xdotool(
        "mousemove", *np.int32(place), "click", "--repeat", 2, "--delay", 50, 1))
    gimp.dialog.says("100%")
    print(f"| `{tool}`, 100% | {stroke_cells(gimp, place, 1, blur)} |", flush=True)
    discard(gimp.dialog)


def main(wanted):
    sliders = [tool for tool in wanted or tools() if tool != "strokes"]
    with Gimp(module=False, G_MESSAGES_DEBUG="guided-filter") as gimp:
        blur = blur_time(gimp)
        print(f"Gaussian Blur takes {blur:.0f} ms a megapixel.")
        if sliders:
            print("\n| Tool | Fit: first | Fit: final | 100%: first | 100%: final "
                  "| Opening |\n|---|--:|--:|--:|--:|--:|")
        for tool in sliders:
            measure(gimp, tool, blur)

        if not wanted or "strokes" in wanted:
            print("\n| Strokes | Keep | Remove | Hair, 400 pixels |\n|---|--:|--:|--:|")
            for tool in "refine-edge", "matte":
                measure_strokes(gimp, tool, blur)


if __name__ == "__main__":
    main(sys.argv[1:])
