"""Loads the shared library and declares the functions of rimini.h."""

import ctypes
import os
from ctypes import CFUNCTYPE, c_char_p, c_double, c_int32, c_int64, c_void_p
from pathlib import Path
from typing import Any

OK, CANNOT_EVALUATE, STOP, NOT_UNIQUE, FINISHED = range(5)
FAILED = -1

_SONAME = "librimini.so.1"
_BUNDLED = Path(__file__).parent / "_native"
_TYPES: dict[str, Any] = {"v": None, "i": c_int32, "l": c_int64, "d": c_double, "s": c_char_p, "p": c_void_p}

# "result:arguments", in the letters of _TYPES.
PROTOTYPES = {
    "rimini_version": "s:",
    "rimini_last_error": "s:",
    "rimini_context_create": "i:sp",
    "rimini_context_destroy": "v:p",
    "rimini_context_load_plugin": "i:ps",
    "rimini_context_register": "i:pp",
    "rimini_context_list": "i:pp",
    "rimini_context_set_logger": "i:ppp",
    "rimini_context_check_plugin": "i:psp",
    "rimini_manifold_create": "i:psp",
    "rimini_manifold_destroy": "v:p",
    "rimini_manifold_size": "l:p",
    "rimini_manifold_get": "i:psp",
    "rimini_manifold_random_point": "i:plp",
    "rimini_manifold_check_point": "i:pp",
    "rimini_manifold_project_point": "i:ppp",
    "rimini_manifold_project_tangent": "i:pppp",
    "rimini_manifold_inner": "i:ppppp",
    "rimini_manifold_retract": "i:pppp",
    "rimini_manifold_exp": "i:pppp",
    "rimini_manifold_log": "i:pppp",
    "rimini_manifold_transport": "i:ppppp",
    "rimini_manifold_distance": "i:pppp",
    "rimini_manifold_convert_gradient": "i:pppp",
    "rimini_manifold_convert_hessian": "i:pppppp",
    "rimini_manifold_check": "i:psp",
    "rimini_problem_create": "i:pppp",
    "rimini_problem_create_builtin": "i:psp",
    "rimini_problem_create_reverse": "i:psp",
    "rimini_problem_destroy": "v:p",
    "rimini_problem_set_dense": "i:psllp",
    "rimini_problem_set_sparse": "i:pslllppp",
    "rimini_problem_set_gradient": "i:ps",
    "rimini_problem_set_hessian": "i:ppp",
    "rimini_problem_set_preconditioner": "i:ppp",
    "rimini_problem_set_penalty": "i:pppp",
    "rimini_problem_set_collectives": "i:pp",
    "rimini_problem_set_communicator": "i:pi",
    "rimini_problem_initial_point": "i:plpl",
    "rimini_problem_evaluate": "i:pplpp",
    "rimini_problem_result_shape": "i:pspp",
    "rimini_problem_result": "i:psplpl",
    "rimini_problem_check_gradient": "i:pspp",
    "rimini_problem_check_hessian": "i:pspp",
    "rimini_solver_create": "i:psp",
    "rimini_solver_destroy": "v:p",
    "rimini_solver_set": "i:psd",
    "rimini_solver_set_text": "i:pss",
    "rimini_solver_run": "i:ppl",
    "rimini_solver_get": "i:psp",
    "rimini_solver_stop_reason": "s:p",
    "rimini_solver_message": "s:p",
    "rimini_solver_algorithm": "s:p",
    "rimini_solver_bound": "i:plp",
    "rimini_solver_set_observer": "i:ppp",
    "rimini_solver_request_stop": "v:p",
    "rimini_solver_history": "l:pspl",
    "rimini_solver_set_checkpoint": "i:psd",
    "rimini_solver_start": "i:ppl",
    "rimini_solver_step": "i:ppl",
    "rimini_solver_ask": "i:pppl",
    "rimini_solver_direction": "i:ppl",
    "rimini_solver_tell": "i:pidpl",
    "rimini_flow_integrate": "i:psplpp",
    "rimini_flow_velocities": "i:psplppp",
    "rimini_flow_check": "i:pspp",
    "rimini_flow_check_at": "i:psppp",
    "rimini_report_destroy": "v:p",
    "rimini_report_json": "s:p",
    "rimini_report_get": "i:psp",
    "rimini_report_text": "s:ps",
    "rimini_report_series": "l:pspl",
}

OBJECTIVE = CFUNCTYPE(c_int32, c_void_p, c_int64, c_void_p, c_void_p, c_void_p)
OPERATOR = CFUNCTYPE(c_int32, c_void_p, c_int64, c_void_p, c_void_p, c_void_p)
PENALTY = CFUNCTYPE(c_int32, c_void_p, c_int64, c_void_p, c_void_p)
PROXIMAL = CFUNCTYPE(c_int32, c_void_p, c_int64, c_void_p, c_double, c_void_p)
OBSERVER = CFUNCTYPE(c_int32, c_void_p, c_int64, c_int64, c_void_p, c_double, c_double)
LOGGER = CFUNCTYPE(None, c_void_p, c_char_p)
SUM = CFUNCTYPE(c_int32, c_void_p, c_void_p, c_int64)


class CollectivesTable(ctypes.Structure):
    _fields_ = (
        ("struct_size", c_int64),
        ("self", c_void_p),
        ("rank", c_int32),
        ("ranks", c_int32),
        ("sum", SUM),
        ("release", c_void_p),
    )


def _load() -> ctypes.CDLL:
    bundled = _BUNDLED / "lib" / _SONAME
    path = os.environ.get("RIMINI_LIBRARY") or (str(bundled) if bundled.exists() else _SONAME)
    try:
        loaded = ctypes.CDLL(path)
        for name, prototype in PROTOTYPES.items():
            function = getattr(loaded, name)
            function.restype = _TYPES[prototype[0]]
            function.argtypes = [_TYPES[letter] for letter in prototype[2:]]
    except (OSError, AttributeError) as error:
        raise ImportError(
            f"cannot use the Rimini library {path}: {error}. Install the package with pip, which brings the library, "
            "or set RIMINI_LIBRARY to the path of a librimini.so of the same version."
        ) from None
    return loaded


lib = _load()


def decode(text: bytes) -> str:
    return text.decode(errors="replace")


def version() -> str:
    return decode(lib.rimini_version())


def get_include() -> str:
    """The folder with rimini/rimini.h and rimini/plugin.h, for compiling a plugin against a pip install."""
    folder = _BUNDLED / "include"
    if not folder.is_dir():
        raise FileNotFoundError(f"{folder} comes only with a pip install. Use the include folder of your library.")
    return str(folder)
