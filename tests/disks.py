"""Disks that behave as those of Windows and macOS do, and interrupts that come at any step."""

import builtins
import errno
import io
import os
from pathlib import Path

_REMOVING = "unlink", "rename", "replace"
_CALLS = *_REMOVING, "stat", "lstat", "mkdir", "rmdir", "listdir", "scandir", "utime", "chmod"
_CALLS += ("listxattr",) if hasattr(os, "listxattr") else ()  # which copying calls on Linux


class Disk:
    """Watches the calls for paths below `root`, which must be absolute."""

    def __init__(self, root, monkeypatch, ignores_case=False):
        self.root, self.ignores_case = str(root), ignores_case
        self._locked = set()
        self.interrupt_in = None  # so many changes from now, just after the last of them
        for module, name in [(os, x) for x in _CALLS] + [(io, "open"), (builtins, "open")]:
            monkeypatch.setattr(module, name, self._watched(name, getattr(module, name)))

    def lock(self, name):
        """The files that now have this name can be read, but not moved, replaced or removed. None unlocks."""
        files = Path(self.root).rglob("*") if name else []
        self._locked = {x.stat().st_ino for x in files if x.name.lower() == name and "earlier" not in x.parts}

    def _watched(self, name, call):
        def watched(*arguments, **options):
            ours = [x for x in arguments if self._holds(x)]
            if name in _REMOVING and (locked := [x for x in ours if self._is_locked(Path(x))]):
                raise PermissionError(errno.EACCES, "Permission denied", str(locked[0]))
            result = call(*(self._as_stored(x) if self._holds(x) else x for x in arguments), **options)
            if ours and name in ("mkdir", "rename", "replace") and self.interrupt_in is not None:
                self.interrupt_in -= 1
                if self.interrupt_in == 0:
                    raise KeyboardInterrupt
            return result

        return watched

    def _is_locked(self, path):
        return path.exists() and path.stat().st_ino in self._locked

    def _holds(self, path):
        return isinstance(path, str | os.PathLike) and os.fspath(path).startswith(self.root)

    def _as_stored(self, path):
        return self.root + os.fspath(path).removeprefix(self.root).lower() if self.ignores_case else path
