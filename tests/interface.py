"""Describe a callable's interface in a form that can be stored, and compared with a later one."""

import dataclasses
import inspect
import pkgutil


def parameters(name):
    """[name, kind, default] for each parameter of `module:attribute`."""
    found = inspect.signature(pkgutil.resolve_name(name)).parameters.values()
    return [[x.name, x.kind.name, None if x.default is x.empty else repr(x.default)] for x in found]


def attributes(cls):
    fields = [x.name for x in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    return sorted({name for name in [*dir(cls), *fields] if not name.startswith("_")})


def is_required(parameter):
    _, kind, default = parameter
    return default is None and not kind.startswith("VAR_")


def breaks(old, new):
    """Why a call that suited the `old` parameters might fail with the `new` ones, or mean something else."""
    by_name = {x[0]: x for x in new}
    faults = [f"{x[0]} is gone" for x in old if x[0] not in by_name]
    for place, (name, kind, default) in enumerate(old):
        if name not in by_name:
            continue
        if kind == "POSITIONAL_OR_KEYWORD" and new[place : place + 1] != [[name, kind, by_name[name][2]]]:
            faults.append(f"{name} has moved")
        if default is not None and by_name[name][2] != default:
            faults.append(f"{name} has another default")
    known = {x[0] for x in old}
    return faults + [f"{x[0]} is new and required" for x in new if x[0] not in known and is_required(x)]
