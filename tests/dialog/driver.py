"""Real GIMP with its windows, driven as a user would drive it.

    with Gimp() as gimp:
        gimp.show(pixels)
        dialog = gimp.open_tool("filter")
        dialog.find("spin button", "Radius").value = 12
        dialog.accept()
        result = gimp.run("read(image.get_layers()[0])")

SPDX-License-Identifier: GPL-3.0-or-later
"""

import contextlib
import functools
import gettext
import os
import re
import subprocess
import textwrap
from multiprocessing.connection import Client

import numpy as np

from harness.gimp import Profile, complaints

from .desktop import PATIENCE, stop, the_desktop, wait_for
from .widgets import Widget, windows

# GIMP starts far sooner with no docks.
SESSION = """(session-info "toplevel" (factory-entry "gimp-single-image-window")
    (position 0 0) (size 900 600) (open-on-exit))
(single-window-mode yes)
"""

# What GIMP's windows complain of with no plug-in too: through GTK in 3.0, and
# of the test screen's input devices in 3.2.
GIMPS_OWN = r"^\(gimp[-.\d]*:\d+\): G[dt]k-|^gimp.*: gimp_device_info_get_device:"


class Dialog(Widget):
    """The dialog of a tool."""

    def __init__(self, node, catalog):
        super().__init__(node)
        self.up_to_date = catalog.gettext("Up to date")
        self.process = node.get_process_id()
        self.canvas = self.find("drawing area")

    def settle(self):
        """Waits for the preview's last picture to be computed."""
        wait_for(lambda: self.canvas.node.get_description() == self.up_to_date,
                 "the preview")

    def picture(self, like):
        """The middle of the preview, with the size of the array `like`."""
        height, width = like.shape[:2]
        x, y, canvas_width, canvas_height = self.canvas.box
        return the_desktop().grab(x + (canvas_width - width + 1) // 2,
                                  y + (canvas_height - height + 1) // 2,
                                  width, height) / 255

    def expect(self, expected, steps=1.01):
        """Waits until the preview is within so many 8-bit steps of `expected`,
        except where that is NaN."""
        errors = []

        def matches():
            difference = self.picture(expected) - np.atleast_3d(expected).clip(0, 1)
            errors.append(255 * np.nanmax(np.abs(difference)))
            return errors[-1] <= steps

        self.settle()
        try:
            wait_for(matches, "the expected picture")
        except TimeoutError as error:
            error.add_note(f"The preview is {errors[-1]:.1f} steps off")
            raise

    def says(self, words):
        """Waits for a message or notice."""
        wait_for(lambda: any(words in text for text in self.texts()), repr(words))

    def reveal(self, role, label):
        """Finds a setting, also if it is among More options."""
        for widget in self.walk():
            if widget.has("expandable") and widget.role == "toggle button":
                if not widget.has("expanded"):
                    widget.click()
        return self.find(role, label)

    def is_gone(self):
        return not os.path.exists(f"/proc/{self.process}")

    def wait_until_gone(self):
        wait_for(self.is_gone, "the plug-in to end")

    def actions(self):
        """The buttons from left to right, which end with Cancel and OK."""
        row = self.children[0].children[-1]
        return sorted((widget for widget in row.walk() if widget.role == "button"),
                      key=lambda button: button.box)

    def accept(self):
        self.actions()[-1].click()
        self.wait_until_gone()

    def cancel(self):
        self.actions()[-2].click()
        self.wait_until_gone()


class Gimp:
    """For a `with` statement. The arguments are those of harness.gimp.Profile,
    and `self.profile` may be changed until the statement starts GIMP."""

    def __init__(self, gimprc="", **options):
        self.desktop = the_desktop()
        self.profile = Profile(gimprc=gimprc,
                               **{**self.desktop.environment, **options})
        self.dialog = None
        self.log_file = self.profile.folder / "log"
        (self.profile.folder / "sessionrc").write_text(SESSION)
        self.profile.use_stock_plug_ins("python-eval")
        if "PYTEST_VERSION" in os.environ:
            self.profile.hasten()

    def __enter__(self):
        address = str(self.profile.folder / "agent")
        with open(self.log_file, "w") as log:
            self.process = subprocess.Popen(
                ["gimp", "--new-instance", "--no-splash", "--no-data", "--no-fonts",
                 "--console-messages", "--batch-interpreter=python-fu-eval",
                 f"--batch=import dialog.agent; dialog.agent.serve({address!r})"],
                env=self.profile.environment, stdin=subprocess.DEVNULL, stdout=log,
                stderr=log, start_new_session=True)

        def connect():
            assert self.process.poll() is None, "GIMP has ended"
            with contextlib.suppress(FileNotFoundError, ConnectionRefusedError):
                return Client(address)

        try:
            self.agent = wait_for(connect, "GIMP")
            self.window = wait_for(
                lambda: next((window for window in windows() if window.role == "frame"
                              and window.node.get_process_id() == self.process.pid),
                             None), "GIMP's window")
        except BaseException as error:
            error.add_note(self.log())
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        stop(self.process)
        self.profile.__exit__()

    def quit(self):
        """Ends GIMP from its menu, so that it frees all that it holds."""
        item = self.menu("File", "Quit")
        self.run("for each in Gimp.get_images(): each.clean_all()")
        self.agent.close()
        wait_for(lambda: "batch command executed" in self.log(), "the agent to end")
        item.click()
        wait_for(lambda: self.process.poll() is not None, "GIMP to end")

    def log(self):
        return self.log_file.read_text(errors="replace")

    def complaints(self):
        return [line for line in complaints(self.log())
                if not re.search(GIMPS_OWN, line)]

    def run(self, code, **values):
        """Runs Python inside GIMP, also while a dialog is open, and returns the
        value of its last line. It sees `values`, all of gimp.documents, and the
        variables of earlier calls."""
        self.agent.send((textwrap.dedent(code), values))
        assert self.agent.poll(PATIENCE), f"GIMP does not answer:\n{self.log()}"
        value, failure = self.agent.recv()
        assert not failure, failure
        return value

    def show(self, pixels, precision="u8-non-linear"):
        """Opens an image, which run() then knows as `image`, and its `layer`."""
        self.run("""
            old = [*Gimp.get_images()]
            image, layer = new_image(pixels, precision)
            shown = globals().get("display")
            display = Gimp.Display.new(image)
            if shown:
                shown.delete()
            for other in old:
                if other.is_valid():
                    other.delete()
            """, pixels=pixels, precision=precision)

    def menu(self, *path):
        """The menu item at the end of those labels."""
        item = self.window.find("menu bar")
        for label in path:
            item = wait_for(
                lambda: next((child for child in item.children if child.name == label),
                             None), f"{label!r} among {item.children}")
        return item

    def choose(self, item):
        """Activates an item that menu() gave."""
        self.run("Gimp.displays_flush()")
        wait_for(lambda: item.has("sensitive"), f"{item} to be enabled")
        item.click()

    @functools.cached_property
    def menu_items(self):
        """Those of the menus and their submenus, by their labels."""
        items = [item for menu in self.menu().children for item in menu.children]
        items += [child for item in items for child in item.children]
        return {item.name: item for item in items}

    def open_tool(self, name):
        """Chooses a tool from the menus in any language, and returns its dialog."""
        label = self.run("Gimp.get_pdb().lookup_procedure(name).get_menu_label()",
                         name=f"plug-in-guided-{name}")
        self.choose(self.menu_items[label.replace("_", "")])
        window = wait_for(
            lambda: next((window for window in windows()
                          if window.node.get_process_id() != self.process.pid
                          and window.has("active")), None), "the dialog")
        self.dialog = Dialog(window.node, gettext.translation(
            "guided-filter", self.profile.plug_in_folder / "locale",
            [self.profile.environment["LANGUAGE"]], fallback=True))
        return self.dialog

    @contextlib.contextmanager
    def in_main_window(self):
        """Turns from the open dialog to GIMP's own window, and then back."""
        dialog = self.desktop.xdotool("getactivewindow")
        self.desktop.xdotool("search", "--all", "--onlyvisible", "--pid",
                             self.process.pid, "--name", "GIMP$", "windowactivate")
        wait_for(lambda: not self.dialog.has("active"), "GIMP's window")
        yield
        self.desktop.xdotool("windowactivate", dialog)
        wait_for(lambda: self.dialog.is_gone() or self.dialog.has("active"),
                 "the dialog")

    def close_dialog(self):
        """Cancels the last dialog, if it is still open."""
        if self.dialog and not self.dialog.is_gone():
            self.dialog.cancel()
        self.dialog = None
        self.desktop.park_pointer()
