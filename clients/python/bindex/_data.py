"""Turns data frames, arrays and arguments into what the engine takes."""

from __future__ import annotations

import datetime
import json
import re
from collections.abc import Iterable, Mapping
from typing import Any, Union

import jpype
import numpy as np
import numpy.typing as npt
import pandas as pd

from . import _java

Data = Union[pd.DataFrame, pd.Series, Mapping[str, npt.ArrayLike], npt.NDArray[Any]]
"""A data frame, a mapping of columns or of one patient's values, or an array. A plain array's columns are x0, x1...."""

_DAY = pd.Timedelta(days=1)
_PLAIN_NAME = re.compile(r"x(0|[1-9][0-9]*)")
_ARRAY_ROLES = ("outcome", "treatment", "status", "exposure", "propensity", "group", "entry", "strata", "effect_by")


def as_frame(data: Data) -> pd.DataFrame:
    if isinstance(data, pd.DataFrame):
        return data
    if isinstance(data, Mapping) or (isinstance(data, pd.Series) and not pd.api.types.is_numeric_dtype(data.index)):
        is_one_patient = all(np.ndim(value) == 0 for value in dict(data).values())
        return pd.DataFrame([dict(data)] if is_one_patient else dict(data))
    if not isinstance(data, np.ndarray) or data.ndim not in (1, 2):
        raise TypeError(f"The data must be a DataFrame, a mapping or a 2-D array, not {type(data).__name__}.")
    frame = pd.DataFrame(data).infer_objects()
    return frame if data.dtype.names else frame.add_prefix("x")


def array_width(data: Data) -> int:
    """The most columns that a plain array of new patients may have, after a fit of these data."""
    names = [str(name) for name in as_frame(data).columns]
    in_place = all(name == f"x{k}" for k, name in enumerate(names) if _PLAIN_NAME.fullmatch(name))
    return len(names) if in_place else 0


def check_width(data: Data, width: int | None, used: Iterable[str]) -> None:
    """A plain array's columns are known only by position, so one more, such as an identifier, may shift them all.

    `width` is None if the fit came from a folder, which records only the columns that it `used`.
    """
    if not isinstance(data, np.ndarray) or data.dtype.names:
        return
    found = data.shape[1] if data.ndim == 2 else 1
    remedy = "Give the columns that it was fitted on, in their order, or a DataFrame that names them."
    if width is None:
        positions = sorted({int(name[1:]) for name in used if _PLAIN_NAME.fullmatch(name)})
        if positions and positions != list(range(found)):
            taken = ", ".join(f"x{k}" for k in positions)
            _java.warn([f"The array has {found} columns, counted from x0, and the fit uses {taken}. {remedy}"])
    elif found > width:
        fitted = f"on {width}" if width else "on named columns"
        raise ValueError(f"The array has {found} columns, but the fit was made {fitted}. {remedy}")


def trial_of(data: Data, arguments: Mapping[str, Any]) -> tuple[Any, str]:
    """The engine's table and arguments. A role that was given as an array becomes a column."""
    frame, named = as_frame(data), dict(arguments)
    if isinstance(named.get("levels"), (set, frozenset)):
        raise TypeError("`levels` must be in order, lowest first, and a set has none. Give a list.")
    if named.get("index") is None and np.ndim(named["outcome"]) > 0:
        taken = {name for role in _ARRAY_ROLES for name in _names_in(named.get(role))}
        named["index"] = [name for name in frame.columns if name not in taken]
    covariates = frame
    for role in _ARRAY_ROLES:
        if _is_column(role, named.get(role), frame):
            name = role
            while name in (str(column).lower() for column in frame.columns):
                name += "_"
            frame = frame.assign(**{name: _aligned(role, named[role], covariates, isinstance(data, pd.DataFrame))})
            named[role] = name
    if named.get("missing") is not None and any(_is_narrow(dtype) for dtype in frame.dtypes):
        named["missing"] = _with_short_forms(named["missing"])
    return table_of(frame), to_json(named)


def table_of(frame: pd.DataFrame) -> Any:
    table = jpype.JClass("dev.bindex.internal.host.HostTable")()
    if _java.as_released:
        table.readAsReleased()
    for name, column in frame.items():
        _add(table, _text(name), column)
    return table


def to_json(arguments: Mapping[str, Any]) -> str:
    return json.dumps(_plain(arguments))


def _add(table: Any, name: str, column: pd.Series) -> None:
    if isinstance(column.dtype, pd.CategoricalDtype):
        levels = column.cat.categories
        levels = levels.to_numpy() if _is_narrow(levels.dtype) else levels
        table.factor(name, _ints(column.cat.codes), _texts(levels), bool(column.cat.ordered))
    elif column.dtype.kind in "iuf":
        table.numbers(name, _doubles(_numbers(column)))
    elif column.dtype.kind == "m" or pd.api.types.infer_dtype(column) in ("timedelta", "timedelta64"):
        table.durations(name, _doubles(_numbers(pd.to_timedelta(column) / _DAY)), "days")
    else:
        cells = [None if absent else _text(cell) for cell, absent in zip(column, column.isna())]
        positions, texts = pd.factorize(np.array(cells, dtype=object))
        table.text(name, _ints(positions), _texts(texts))


def _numbers(column: pd.Series) -> Any:
    if not _is_narrow(column.dtype):
        return column.to_numpy(dtype=float, na_value=np.nan)
    # As a float32 prints: 99.9 must not become 99.90000152587891, which no code or level would match.
    narrow = getattr(column.dtype, "numpy_dtype", column.dtype)
    return column.to_numpy(dtype=narrow, na_value=np.nan).astype(str).astype(float)


def _is_narrow(dtype: Any) -> bool:
    return bool(dtype.kind == "f" and getattr(dtype, "itemsize", 8) < 8)


def _with_short_forms(codes: Any) -> Any:
    """A code that was read from a float32 column, as 99.90000152587891, must find that column's 99.9 too."""
    plain = _plain(codes)
    if isinstance(plain, dict):
        return {column: _with_short_forms(each) for column, each in plain.items()}
    given = plain if isinstance(plain, list) else [plain]
    short = []
    for code in given:
        column, equals, text = str(code).rpartition("=")
        number = float(pd.to_numeric(text, errors="coerce"))
        with np.errstate(over="ignore"):
            narrow = np.float32(number)
        if float(narrow) == number != float(str(narrow)):
            short.append(column + equals + str(narrow))
    return given + short


def _is_column(role: str, value: Any, frame: pd.DataFrame) -> bool:
    """Whether an argument holds a value for each row. `group` and `strata` may also be lists of names."""
    return np.ndim(value) > 0 and (role not in ("group", "strata") or len(value) == len(frame))


def _names_in(role: Any) -> list[str]:
    if isinstance(role, str):
        return role.split(":")
    is_list = isinstance(role, (list, tuple))
    return [part for name in role if isinstance(name, str) for part in name.split(":")] if is_list else []


def _aligned(role: str, values: Any, frame: pd.DataFrame, has_labels: bool) -> Any:
    """An array for the frame's rows, in their order."""
    if np.shape(values) != (len(frame),):
        raise ValueError(f"`{role}` has the shape {np.shape(values)}; it needs a value for each of {len(frame)} rows.")
    if not isinstance(values, pd.Series):
        return pd.Series(values).array
    if has_labels and not values.index.equals(frame.index):
        raise ValueError(f"`{role}` and the data have different indexes. Align them, or pass `.to_numpy()`.")
    return values.array


def _plain(value: Any) -> Any:
    """A value as JSON can hold it."""
    if isinstance(value, (datetime.timedelta, np.timedelta64)):
        return pd.Timedelta(value) / _DAY
    if isinstance(value, np.floating):
        return float(str(value))
    if isinstance(value, (np.generic, np.ndarray)) and np.ndim(value) == 0:
        value = value.item()
    if value is None or isinstance(value, (bool, int, float, str)):
        return value
    if isinstance(value, (Mapping, pd.DataFrame)):
        return {_text(key): _plain(item) for key, item in value.items()}
    if isinstance(value, pd.Series) and not pd.api.types.is_numeric_dtype(value.index):
        return _plain(value.to_dict())
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return [_plain(item) for item in value]
    return _text(value)


def _text(cell: Any) -> str:
    """Bytes are UTF-8 if they can be, and otherwise Windows-1252, as in a data file."""
    if not isinstance(cell, bytes):
        return str(cell)
    try:
        return cell.decode()
    except UnicodeDecodeError:
        return cell.decode("cp1252", errors="backslashreplace")


def _texts(values: Iterable[Any]) -> Any:
    return jpype.JArray(jpype.JString)([_text(value) for value in values])


def _ints(values: Any) -> Any:
    return jpype.JArray(jpype.JInt)(np.ascontiguousarray(values, dtype=np.int32))


def _doubles(values: Any) -> Any:
    return jpype.JArray(jpype.JDouble)(np.ascontiguousarray(values, dtype=float))
