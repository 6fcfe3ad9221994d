"""Prints where, below a prefix, this Python's packages belong.

Automake's own choice is one that Debian's Python does not search.
"""

import os
import site
import sys


def site_folder(prefix: str) -> str:
    for folder in (*site.getsitepackages(), site.getusersitepackages()):
        below = os.path.relpath(folder, prefix)
        if below.startswith("lib"):
            return below
    return "lib/python{}.{}/site-packages".format(*sys.version_info)


print(site_folder(sys.argv[1]))
