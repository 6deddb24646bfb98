"""Runs inside GIMP, and does what driver.Gimp.run() asks for.

SPDX-License-Identifier: GPL-3.0-or-later
"""

import ast
import contextlib
import traceback
from multiprocessing.connection import Listener

from gimp import documents


def evaluate(code, names):
    """Returns the value of the last line, if that is an expression."""
    tree = ast.parse(code)
    last = tree.body.pop() if isinstance(tree.body[-1], ast.Expr) else None
    exec(compile(tree, "<test>", "exec"), names)
    return last and eval(compile(ast.Expression(last.value), "<test>", "eval"), names)


def serve(address):
    names = dict(vars(documents))
    with (Listener(address) as listener, listener.accept() as connection,
          contextlib.suppress(EOFError)):
        while True:
            code, values = connection.recv()
            names.update(values)
            try:
                connection.send((evaluate(code, names), None))
            except Exception:
                connection.send((None, traceback.format_exc()))
