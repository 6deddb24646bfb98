"""A screen of its own, with a window manager and an accessibility bus.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import atexit
import contextlib
import functools
import os
import shutil
import signal
import subprocess
import tempfile
import time
from unittest import mock

import gi
import numpy as np
from PIL import Image, ImageGrab

from harness import BUILD

gi.require_version("Atspi", "2.0")
from gi.repository import Atspi, Gio, GLib  # noqa: E402

# The smallest screen that the dialogs must fit.
WIDTH, HEIGHT = 1366, 768

# Seconds. Only a failure waits this long.
PATIENCE = int(os.environ.get("GUIDED_TEST_PATIENCE", 240))


def wait_for(condition, what):
    """Returns the first true value of `condition()`."""
    start = time.monotonic()
    while (waited := time.monotonic() - start) < PATIENCE:
        # A widget may vanish while it is being asked.
        with contextlib.suppress(GLib.Error):
            if value := condition():
                return value
        # Asking takes processor time from the program that is waited for.
        time.sleep(min(0.05 + waited / 10, 1))

    screenshot = BUILD / "tests/timeout.png"
    Image.fromarray(the_desktop().grab()).save(screenshot)
    raise TimeoutError(f"Waited in vain for {what}: see {screenshot}")


def stop(process):
    """Ends a process that has a session of its own, and its children."""
    with contextlib.suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGTERM)
    try:
        process.wait(10)
    except subprocess.TimeoutExpired:
        # GIMP can deadlock in its handler of that signal.
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()


class Desktop:
    """Use the_desktop(): a process can connect to one accessibility bus only."""

    def __init__(self):
        folder = tempfile.mkdtemp(prefix="guided-desktop-")
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
        self.environment = {
            "XDG_RUNTIME_DIR": folder, "XDG_CONFIG_HOME": folder,
            "GDK_BACKEND": "x11", "GSETTINGS_BACKEND": "memory",
            "GIO_USE_VFS": "local", "NO_AT_BRIDGE": "0"}

        # Without -r, a key whose release is held up would repeat.
        self.environment["DISPLAY"] = ":" + self.start(
            "Xvfb", "-displayfd", "1", "-screen", "0", f"{WIDTH}x{HEIGHT}x24",
            "-dpi", "96", "-nolisten", "tcp", "-noreset", "-r")
        self.environment["DBUS_SESSION_BUS_ADDRESS"] = self.start(
            "dbus-daemon", "--session", "--print-address")
        self.start("openbox", "--startup", "echo ready")
        self.park_pointer()

        address = self.ask_for_accessibility_bus()
        with mock.patch.dict(os.environ, AT_SPI_BUS_ADDRESS=address):
            Atspi.init()
        Atspi.set_timeout(PATIENCE * 1000, PATIENCE * 1000)
        self.environment["AT_SPI_BUS_ADDRESS"] = address

    def start(self, *command):
        """Starts a server, and returns the first line that it prints."""
        process = subprocess.Popen(
            command, env={**os.environ, **self.environment}, text=True,
            stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, start_new_session=True)
        atexit.register(stop, process)
        line = process.stdout.readline().strip()
        assert line, f"{command[0]} did not start"
        return line

    def ask_for_accessibility_bus(self):
        flags = Gio.DBusConnectionFlags
        session = Gio.DBusConnection.new_for_address_sync(
            self.environment["DBUS_SESSION_BUS_ADDRESS"],
            flags.AUTHENTICATION_CLIENT | flags.MESSAGE_BUS_CONNECTION)
        return session.call_sync(
            "org.a11y.Bus", "/org/a11y/bus", "org.a11y.Bus", "GetAddress", None, None,
            Gio.DBusCallFlags.NONE, PATIENCE * 1000).unpack()[0]

    def xdotool(self, *arguments):
        return subprocess.check_output(
            ["xdotool", *map(str, arguments)], env={**os.environ, **self.environment},
            text=True, timeout=PATIENCE).strip()

    def park_pointer(self):
        """Over a widget it would bring up a tooltip, sooner or later."""
        self.xdotool("mousemove", WIDTH - 1, HEIGHT - 1)

    def press(self, *keys):
        """Keys have xdotool's names, such as "alt+o"."""
        self.xdotool("key", *keys)

    def type(self, text):
        self.xdotool("type", "--", text)

    def drag(self, start, end):
        self.xdotool("mousemove", *start, "mousedown", 1,
                     "mousemove", *end, "mouseup", 1)

    def grab(self, x=0, y=0, width=WIDTH, height=HEIGHT):
        """A part of the screen, as H×W×3 bytes."""
        return np.asarray(ImageGrab.grab((x, y, x + width, y + height),
                                         xdisplay=self.environment["DISPLAY"]))


@functools.cache
def the_desktop():
    return Desktop()
