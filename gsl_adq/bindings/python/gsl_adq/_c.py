"""The C header, as ctypes declares it."""

import ctypes
import enum
from ctypes import CFUNCTYPE, POINTER, c_char_p, c_double, c_int, c_size_t
from ctypes import c_void_p
from typing import Any

from ._locate import load_library

library = load_library()


class Code(enum.IntEnum):
    """Those of GSL's error codes that are told apart here."""

    SUCCESS = 0
    EFAILED = 5
    ENOMEM = 8
    EBADFUNC = 9
    EMAXITER = 11
    EROUND = 18
    ESING = 21
    EDIVERGE = 22
    EOF = 32


class Workspace(ctypes.Structure):
    _fields_ = [("limit", c_size_t), ("size", c_size_t), ("neval", c_size_t),
                ("state", c_void_p)]


class Progress(ctypes.Structure):
    _fields_ = [("neval", c_size_t), ("cells", c_size_t),
                ("elements_done", c_size_t), ("elements", c_size_t),
                ("error_ratio", c_double)]


class Batch(ctypes.Structure):
    _fields_ = [("n", c_size_t), ("x", c_void_p), ("active", c_void_p),
                ("element", c_size_t), ("normal", c_void_p),
                ("below", c_void_p)]


BatchCall = CFUNCTYPE(c_int, POINTER(Batch), c_void_p, c_void_p)
LimitsCall = CFUNCTYPE(c_int, c_size_t, POINTER(c_double), POINTER(c_double),
                       POINTER(c_double), c_void_p)
ProgressCall = CFUNCTYPE(c_int, POINTER(Progress), c_void_p)
SolidCall = CFUNCTYPE(c_int, c_void_p, c_void_p)


class BatchFunction(ctypes.Structure):
    _fields_ = [("f", BatchCall), ("dim", c_size_t), ("nf", c_size_t),
                ("params", c_void_p)]


class Limits(ctypes.Structure):
    _fields_ = [("f", LimitsCall), ("params", c_void_p)]


class Solid(ctypes.Structure):
    _fields_ = [("f", SolidCall), ("params", c_void_p)]


def _declare(name: str, result: Any, *arguments: Any) -> Any:
    function = getattr(library, "gsl_adq_" + name)
    function.restype = result
    function.argtypes = arguments
    return function


def method_named(name: str) -> c_void_p:
    return c_void_p.in_dll(library, "gsl_adq_" + name)


_p, _size, _batch = c_void_p, c_size_t, POINTER(BatchFunction)

set_quiet = _declare("set_quiet", c_int, c_int)
last_reason = _declare("last_reason", c_char_p)

workspace_alloc = _declare("workspace_alloc", _p, _size)
workspace_free = _declare("workspace_free", None, _p)
set_method = _declare("set_method", c_int, _p, _p)
set_orders = _declare("set_orders", c_int, _p, _size, _size)
set_threads = _declare("set_threads", c_int, _p, _size)
set_max_evals = _declare("set_max_evals", c_int, _p, _size)
set_scope = _declare("set_scope", c_int, _p, c_int)
set_resolution = _declare("set_resolution", c_int, _p, c_double)
set_shortcuts = _declare("set_shortcuts", c_int, _p, ctypes.c_uint)
set_trace = _declare("set_trace", c_int, _p, _p)
set_degree = _declare("set_degree", c_int, _p, _size)
set_progress = _declare("set_progress", c_int, _p, ProgressCall, _p)

domain_alloc = _declare("domain_alloc", _p, _size)
domain_free = _declare("domain_free", None, _p)
domain_clear = _declare("domain_clear", None, _p)
domain_size = _declare("domain_size", _size, _p)
add_box = _declare("domain_add_box", c_int, _p, _p, _p)
add_parallelepiped = _declare("domain_add_parallelepiped", c_int, _p, _p)
add_simplex = _declare("domain_add_simplex", c_int, _p, _p)
add_multilinear = _declare("domain_add_multilinear", c_int, _p, _p)
add_region = _declare("domain_add_region", c_int, _p, POINTER(Limits))
add_point = _declare("domain_add_point", c_int, _p, _p)
add_level_set = _declare("domain_add_level_set_batch", c_int, _p, _batch,
                         c_double, c_int)
add_level_set_nodal = _declare("domain_add_level_set_nodal", c_int, _p, _p,
                               c_double, c_int)
set_solid = _declare("domain_set_solid", c_int, _p, POINTER(Solid), c_int)

run_batch = _declare("run_batch", c_int, _batch, _p, c_double, c_double, _p,
                     _p, _p)
element_result = _declare("element_result", c_int, _p, _size, _p, _p)

rule_alloc = _declare("rule_alloc", _p, _p)
rule_alloc_element = _declare("rule_alloc_element", _p, _p, _size)
rule_alloc_side = _declare("rule_alloc_side", _p, _p, _size, c_int)
rule_alloc_tensor = _declare("rule_alloc_tensor", _p, _p, _size)
rule_free = _declare("rule_free", None, _p)
rule_dim = _declare("rule_dim", _size, _p)
rule_size = _declare("rule_size", _size, _p)
rule_elements = _declare("rule_elements", _size, _p)
rule_nodes = _declare("rule_nodes", _p, _p)
rule_weights = _declare("rule_weights", _p, _p)
rule_normals = _declare("rule_normals", _p, _p)
rule_offsets = _declare("rule_offsets", _p, _p)
rule_apply = _declare("rule_apply_batch", c_int, _p, _batch, _p)
rule_compress = _declare("rule_compress", c_int, _p, _batch, _size)
rule_fwrite = _declare("rule_fwrite", c_int, _p, _p)
rule_read = _declare("rule_read", c_int, _p, POINTER(_p))
rule_write_csv = _declare("rule_write_csv", c_int, _p, _p)
rule_write_vtk = _declare("rule_write_vtk", c_int, _p, _p)
